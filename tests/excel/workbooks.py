"""Looking inside saved workbooks."""

from openxml_audit import OpenXmlValidator


def schema_errors(path):
    return [str(error) for error in OpenXmlValidator().validate(path).errors]

"""The workings of the tariff calculation, laid out as result tables."""

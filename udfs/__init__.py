"""What Excel sees: cell functions, button macros, ribbon XML and VBA."""

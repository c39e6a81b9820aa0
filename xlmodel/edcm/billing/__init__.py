"""Monthly bills from half-hourly meter readings (20, 21)."""

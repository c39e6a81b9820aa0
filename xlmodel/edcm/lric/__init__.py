"""Long Run Incremental Cost: from an EHV network and its demands to Charge 1 (DCUSA Schedule 18)."""

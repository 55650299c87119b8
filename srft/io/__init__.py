"""Files and quantities, in and out."""

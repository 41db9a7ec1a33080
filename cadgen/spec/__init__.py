"""Reading specs and tables, units, and the fields that several kinds share."""

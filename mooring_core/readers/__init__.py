"""Files that engineers bring: tables, tension records and mooring models."""

"""Decision graphs: their structure, pgmpy, derivatives and export."""

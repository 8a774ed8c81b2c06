"""Worker processes, which keep long work off the interpreter that draws the pages."""

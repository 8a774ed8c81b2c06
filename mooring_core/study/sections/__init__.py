"""The sections of a study, one module per subject."""

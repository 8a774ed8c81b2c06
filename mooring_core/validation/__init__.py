"""Our results beside the papers' figures and a separate implementation's."""

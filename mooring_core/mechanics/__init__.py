"""The physics and economics that every analysis shares. Each formula exists once, here."""

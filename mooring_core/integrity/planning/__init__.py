"""What to inspect and replace, and when. Years here count from now, and each action is taken as one starts."""

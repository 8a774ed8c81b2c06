"""One line's tables and hazards: strength, overload, pits and fatigue."""

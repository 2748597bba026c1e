"""What the plan gives each employee, which several sections report."""

"""The valuation of each promise that an employer makes besides the plan."""

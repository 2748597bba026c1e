"""What pension schemes and the plan return for what is paid into them."""

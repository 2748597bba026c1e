"""What a study is given: its people, plan, assumptions and goal, with their defaults."""

"""The model, the rule engine and the actuarial maths. Knows no French figure."""

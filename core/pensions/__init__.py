"""What all mandatory schemes share: quarters, start dates and the order of liquidation."""

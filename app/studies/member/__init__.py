"""One member's affairs: a payout, an annuity, a transfer or a deduction."""

"""Mandatory pensions, from known or rebuilt careers to the columns of a result."""

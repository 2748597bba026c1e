"""The terms of collective agreements, as rules and studies write them. Data only: no numpy."""

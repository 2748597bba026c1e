"""The chapters of the report: a module each, whose `chapter(result, say)` draws it."""

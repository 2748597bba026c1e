"""The DSN, the monthly payroll declaration. No value of a file is ever quoted in a message."""

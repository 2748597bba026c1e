"""Where savings came from, which decides how they may leave a plan and how they are taxed."""

from enum import StrEnum

from perenne.core.model.plan import Compartment


class Origin(StrEnum):
    """A compartment, and whether the payments into it escaped income tax."""

    VOLUNTARY_DEDUCTED = "voluntary-deducted"
    VOLUNTARY = "voluntary"
    EMPLOYEE_SAVINGS = "employee-savings"
    EMPLOYEE_SAVINGS_TAXED = "employee-savings-taxed"
    MANDATORY = "mandatory"

    @property
    def compartment(self) -> Compartment:
        match self:
            case Origin.VOLUNTARY_DEDUCTED | Origin.VOLUNTARY:
                return Compartment.VOLUNTARY
            case Origin.EMPLOYEE_SAVINGS | Origin.EMPLOYEE_SAVINGS_TAXED:
                return Compartment.EMPLOYEE_SAVINGS
            case Origin.MANDATORY:
                return Compartment.MANDATORY

    @property
    def balance_column(self) -> str:
        """The census column of a member's opening balance."""
        return f"balance_{self.name.lower()}"

"""The table that describes each group's subjects."""

from survlib.methods.method import DELAYED_ENTRY, Data, Method

METHOD = Method("The baseline table", takes=DELAYED_ENTRY | Data.COMPETING_RISKS)

"""The test that earlier and later recruits fare alike."""

from survlib.methods.method import DELAYED_ENTRY, Data, Method

METHOD = Method(
    "The test of recruits", takes=DELAYED_ENTRY | Data.COMPETING_RISKS, asked_by="recruited"
)

"""What each seat can see and hear. Every field here is sent to that seat's console."""

from apps.engine.systems.general.panels.cab import Cab, Sight
from apps.engine.systems.general.panels.desk import Control, Offers, Orders
from apps.engine.systems.general.panels.radio import Heard, RadioPanel
from apps.engine.systems.general.panels.yard import PointsLever, SignalLever, TrainHere, Yard

__all__ = [
    "Cab",
    "Control",
    "Heard",
    "Offers",
    "Orders",
    "PointsLever",
    "RadioPanel",
    "Sight",
    "SignalLever",
    "TrainHere",
    "Yard",
]

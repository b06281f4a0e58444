"""Telling a shunt from a train that is on its way somewhere."""

from typing import Final

from apps.engine.systems.general.panels import Cab
from apps.engine.world.trains import Train

IN_A_YARD: Final = "yard"
"""The working of a train that moves on a shunter's word."""


def is_shunt(train: Train | Cab) -> bool:
    return train.shunting or train.propelling or train.working == IN_A_YARD

"""The array, the battery, the loads and one thermal node."""

from typing import NamedTuple

from firmware_sim.link.packets import Outputs
from firmware_sim.scenario.schema import Power, Thermal

_STEFAN_BOLTZMANN = 5.670374e-8
# After a brownout everything stays off until the battery is this far above its cutoff.
_RESTART_HYSTERESIS = 0.05
# The sun sensor says "sunlit" above this fraction.
SENSOR_THRESHOLD = 0.5


class Projection(NamedTuple):
    """What happens if the outputs stay as they are: the values now, then after each second."""

    outputs: Outputs
    charges: list[float]
    temperatures_k: list[float]
    switches: bool  # the last second ends in a brownout, or ends one

    @property
    def seconds(self) -> int:
        return len(self.charges) - 1


class Hardware:
    def __init__(self, power: Power, thermal: Thermal) -> None:
        self._power, self._thermal = power, thermal
        self.charge = power.initial_charge
        self.temperature_k = thermal.initial
        self.is_on = True
        self.payload_s = self.heater_s = 0

    def project(self, lights: list[float], outputs: Outputs) -> Projection:
        power, thermal, is_on = self._power, self._thermal, self.is_on
        load = power.essential + outputs.payload_on * power.payload
        load = (load + outputs.heater_on * thermal.heater) * is_on
        per_joule, per_watt = 1 / (3600 * power.battery), 1 / thermal.heat_capacity
        stored = power.charging_efficiency * per_joule
        radiation = _STEFAN_BOLTZMANN * thermal.radiator * per_watt
        array, most, limit = power.array, power.most_charging, outputs.charge_limit
        cutoff, absorbed = power.cutoff, thermal.absorbed
        charge, kelvin = self.charge, self.temperature_k
        charges, kelvins, switches = [charge], [kelvin], False
        # This is the simulator's inner loop, so it calls no min or max.
        for light in lights:
            surplus = light * array - load
            if surplus < 0:
                charge += surplus * per_joule
                if charge <= cutoff:
                    charge, switches = max(charge, 0.0), True
            elif charge < limit:
                charge += (surplus if surplus < most else most) * stored
                if charge > limit:
                    charge = limit
            # All that the loads draw ends as heat in the node. Implicit, so any node is stable.
            warmed = kelvin + (load + light * absorbed) * per_watt
            kelvin = warmed / (1 + radiation * kelvin * kelvin * kelvin)
            charges.append(charge)
            kelvins.append(kelvin)
            if switches or (not is_on and charge >= cutoff + _RESTART_HYSTERESIS):
                return Projection(outputs, charges, kelvins, True)
        return Projection(outputs, charges, kelvins, False)

    def follow(self, projection: Projection, seconds: int) -> None:
        self.charge, self.temperature_k = (
            projection.charges[seconds],
            projection.temperatures_k[seconds],
        )
        self.payload_s += seconds * projection.outputs.payload_on
        self.heater_s += seconds * projection.outputs.heater_on
        if projection.switches and seconds == projection.seconds:
            self.is_on = not self.is_on

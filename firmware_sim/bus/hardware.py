"""The array, the battery, the loads and one thermal node."""

from firmware_sim.link.packets import Outputs
from firmware_sim.scenario import Power, Thermal

_STEFAN_BOLTZMANN = 5.670374e-8
# After a brownout everything stays off until the battery is this far above its cutoff.
_RESTART_HYSTERESIS = 0.05
# The sun sensor says "sunlit" above this fraction.
SENSOR_THRESHOLD = 0.5


class Hardware:
    def __init__(self, power: Power, thermal: Thermal) -> None:
        self._power, self._thermal = power, thermal
        self._per_joule = 1 / (3600 * power.battery)
        self._radiation = _STEFAN_BOLTZMANN * thermal.radiator
        self.charge = power.initial_charge
        self.temperature_k = thermal.initial
        self.is_on = True
        self.brownouts = 0
        self.payload_s = 0

    def run_one_second(self, light: float, outputs: Outputs) -> None:
        power, thermal = self._power, self._thermal
        load = 0.0
        if self.is_on:
            load = power.essential + outputs.payload_on * power.payload
            load += outputs.heater_on * thermal.heater
            self.payload_s += outputs.payload_on
        surplus = light * power.array - load
        if surplus < 0:
            self.charge = max(self.charge + surplus * self._per_joule, 0.0)
            if self.charge <= power.cutoff:
                self.is_on = False
                self.brownouts += 1
        elif self.charge < outputs.charge_limit:
            stored = min(surplus, power.most_charging) * power.charging_efficiency
            self.charge = min(self.charge + stored * self._per_joule, outputs.charge_limit)
        if not self.is_on and self.charge >= power.cutoff + _RESTART_HYSTERESIS:
            self.is_on = True
        # All that the loads draw ends as heat in the node. Implicit, so that any node is stable.
        cooling = self._radiation * self.temperature_k**3 / thermal.heat_capacity
        warming = (load + light * thermal.absorbed) / thermal.heat_capacity
        self.temperature_k = (self.temperature_k + warming) / (1 + cooling)

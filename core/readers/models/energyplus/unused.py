"""The objects and fields that change a building's loads and are not read. Each is named to the user."""

from ..model import Account
from .objects import Objects

_OBJECTS = {
    "hvac": (
        ("airloophvac", "zonehvac:", "hvactemplate:zone", "plantloop"),
        "The efficiency, capacity, fans and reheat of HVAC equipment, such as {names}. State the "
        "equipment and systems in the project.",
    ),
    "shading": (("shading:", "windowshadingcontrol", "windowproperty:shading"), "The shade of {names}."),
    "frames": (("windowproperty:frameanddivider",), "The window frames and dividers {names}."),
    "daylighting": (("daylighting:controls",), "Dimming by daylight: {names}."),
    "programs": (
        ("energymanagementsystem:program", "pythonplugin:instance"),
        "The programs {names}, which change the model as it runs.",
    ),
    "air_paths": (
        ("airflownetwork:", "zoneventilation:wind", "zonerefrigerationdoormixing", "zoneearthtube"),
        "Airflow networks, open windows and earth tubes: {names}. Add doors or ventilation for such air.",
    ),
    "exhaust_fans": (("fan:zoneexhaust",), "The air that the exhaust fans {names} draw in."),
    "other_gains": (
        ("refrigeration:", "electricequipment:ite", "zonebaseboard:"),
        "The heat of refrigeration, IT equipment and outdoor-controlled baseboards: {names}.",
    ),
    "comfort_control": (
        (
            "zonecontrol:thermostat:operative",
            "zonecontrol:thermostat:thermalcomfort",
            "zonecontrol:humidistat",
        ),
        "Control of comfort or humidity by {names}. Thermostats follow the air's temperature.",
    ),
    "demand_ventilation": (
        ("controller:mechanicalventilation",),
        "Ventilation by demand, or for a whole system, in {names}. Each zone gets its own design flow.",
    ),
}
_FIELDS = {
    "demand_controlled_ventilation_type": "Ventilation by demand in {names}, which get their design flow.",
    "outdoor_air_economizer_type": "The economizers of {names}.",
    "economizer_control_type": "The economizers of {names}.",
    "temperature_difference_between_cutout_and_setpoint": "The on/off band of the thermostats {names}.",
    **{
        f"{side}_{way}_insulation_material_name": "The insulation round the foundations {names}."
        for side in ("interior", "exterior")
        for way in ("horizontal", "vertical")
    },
}
_WHOLLY_READ = ("zonehvac:equipment", "zonehvac:idealloads", "hvactemplate:zone:idealloads")
_NEUTRAL = ("", "none", "noeconomizer", "0", "0.0")


def name_what_is_unused(objects: Objects, account: Account) -> None:
    for id, (prefixes, sentence) in _OBJECTS.items():
        found = [item for item in objects.starting(*prefixes) if not item.type.startswith(_WHOLLY_READ)]
        if found:
            account.left_out(id, sentence, *(item.name or item.kind for item in found))
    for item in objects.starting(
        "zonehvac:ideal", "hvactemplate:", "controller:", "zonecontrol:", "foundation:"
    ):
        for field, sentence in _FIELDS.items():
            if item.word(field) not in _NEUTRAL:
                account.left_out(
                    next(key for key in _FIELDS if _FIELDS[key] == sentence), sentence, item.name
                )

"""gbXML's constructions and window types, each read when a surface first names it."""

from xml.etree.ElementTree import Element

from ..glass import Pane, window_of
from ..layers import (
    FILMS_M2K_PER_W,
    Table,
    by_u_value,
    glazing,
    layered,
    resistance_layer,
    resistance_of,
    slab_layer,
)
from ..model import Model
from .document import Document, fault, name_of, number

_AGREEING = 0.1


class Constructions:
    def __init__(self, document: Document, model: Model) -> None:
        self._document, self._model = document, model
        self._names: dict[Element, str | None] = {}

    def of(self, user: Element) -> str | None:
        """The name under which the model holds it. None where the file does not describe it."""
        found = self._document.find("WindowType", user.get("windowTypeIdRef"))
        if found is None:
            found = self._document.find("Construction", user.get("constructionIdRef"))
        if found is not None and found not in self._names:
            table = self._window(found) if found.tag == "WindowType" else self._opaque(found)
            name, known = name_of(found), self._model.constructions
            name = name if known.get(name, table) == table else f"{name[:60]} {found.get('id')}"
            self._names[found] = name if table else None
            known.update({name: table} if table else {})
        return None if found is None else self._names[found]

    def _opaque(self, construction: Element) -> Table | None:
        layers = [
            layer
            for group in self._named(construction, "Layer")
            for material in self._named(group, "Material")
            if (layer := self._layer(material))
        ]
        u = self._document.value(construction, "U-value")
        absorptance = self._document.value(construction, "Absorptance[@type='ExtSolar']")
        if not u or u < 0:
            return layered(layers, absorptance) if layers else None
        if layers:
            # Exports differ on whether the U-value holds the films. Revit's layers may be mere stand-ins.
            resistance = resistance_of(layers)
            agree = (1 - _AGREEING) * resistance < 1 / u < (1 + _AGREEING) * (resistance + 2 * 0.13)
            if agree or 1 / u < FILMS_M2K_PER_W:
                return layered(layers, absorptance)
            sentence = "The layers of {names} do not add up to the stated U-value, which is used."
            self._model.account.assumed("u_value_over_layers", sentence, name_of(construction))
        return by_u_value(u, layers)

    def _named(self, owner: Element, tag: str) -> list[Element]:
        found = []
        for reference in owner.iterfind(f"{tag}Id"):
            id = reference.get(f"{tag.lower()}IdRef", "")
            if (element := self._document.find(tag, id)) is None:
                raise fault(
                    owner, 'names the {tag} "{missing}", which the file does not hold', tag=tag, missing=id
                )
            found.append(element)
        # Of materials side by side, such as studs and batts, the larger share stands for the layer.
        shares = [
            number(owner, it.get("percentOfLayer", "100"), "share") for it in owner.iterfind(f"{tag}Id")
        ]
        return [found[shares.index(max(shares))]] if found and sum(shares) <= 100.5 else found

    def _layer(self, material: Element) -> Table | None:
        value = self._document.value
        thickness = value(material, "Thickness", "lengthUnit") or 0.0
        conductivity = value(material, "Conductivity") or 0.0
        resistance = value(material, "R-value") or (thickness / conductivity if conductivity > 0 else 0.0)
        if resistance <= 0:
            return None
        if thickness <= 0:
            return resistance_layer(resistance)
        storing = (value(material, "Density") or 0.0, value(material, "SpecificHeat") or 0.0)
        return slab_layer(thickness, thickness / resistance, *storing)

    def _window(self, window: Element) -> Table | None:
        value = self._document.value
        head_on = (f"SolarHeatGainCoeff{angle}" for angle in ("[@solarIncidentAngle='0']", ""))
        shgc = next((found for path in head_on if (found := value(window, path)) is not None), None)
        if shgc is None and (shading := value(window, "ShadingCoeff")) is not None:
            shgc = 0.87 * shading
        if u := value(window, "U-value"):
            return glazing(u, shgc)
        panes = [
            Pane(transmittance=value(glaze, "Transmittance[@type='Solar']") or Pane.transmittance)
            for glaze in window.iterfind("Glaze")
        ]
        gaps = [
            (gap.get("gas", "air").lower(), value(gap, "Thickness", "lengthUnit") or 0.012)
            for gap in window.iterfind("Gap")
        ]
        if not panes:
            return None
        by_panes = window_of(panes, gaps)
        return glazing(by_panes["u_w_per_m2k"], by_panes["shgc"] if shgc is None else shgc)

"""gbXML's constructions and window types, each read when a surface first names it."""

from xml.etree.ElementTree import Element

from ..glass import Gap, Pane, window_of
from ..layers import (
    FILMS_M2K_PER_W,
    Table,
    by_u_value,
    glazing,
    layered,
    resistance_layer,
    resistance_of,
    side_by_side,
    slab_layer,
)
from ..model import Model
from .document import Document, fault, name_of, number

_AGREEING = 0.1
_OWN_VALUES = ("U-value", "SolarHeatGainCoeff", "ShadingCoeff", "Glaze")


class Constructions:
    def __init__(self, document: Document, model: Model) -> None:
        self._document, self._model = document, model
        self._names: dict[Element, str | None] = {}

    def of(self, user: Element) -> str | None:
        """The name under which the model holds it. None where the file does not describe it."""
        found = self._document.find("WindowType", user.get("windowTypeIdRef"))
        if found is None:
            found = self._document.find("Construction", user.get("constructionIdRef"))
        if user.tag == "Opening" and any(user.find(tag) is not None for tag in _OWN_VALUES):
            return self._own(user, found)
        if found is not None and found not in self._names:
            table = self._window(found) if found.tag == "WindowType" else self._opaque(found)
            name, known = name_of(found), self._model.constructions
            name = name if known.get(name, table) == table else f"{name[:60]} {found.get('id')}"
            self._names[found] = name if table else None
            known.update({name: table} if table else {})
        return None if found is None else self._names[found]

    def _own(self, opening: Element, kind: Element | None) -> str | None:
        """An opening's own values stand before those of its type."""
        merged = Element("WindowType", opening.attrib)
        stated = {child.tag for child in opening}
        merged.extend(
            [*opening, *(child for child in (() if kind is None else kind) if child.tag not in stated)]
        )
        if (table := self._window(merged)) is None:
            sentence = "The solar values of the openings {names}, which state no U-value."
            self._model.account.left_out("opening_values", sentence, name_of(opening))
            return None
        name = f"U {table['u_w_per_m2k']:g}" + (f", SHGC {table['shgc']:g}" if "shgc" in table else "")
        self._model.constructions[name] = table
        return name

    def _opaque(self, construction: Element) -> Table | None:
        layers = [
            layer
            for groups in self._named(construction, "Layer")
            for materials in self._named(max(groups, key=groups.__getitem__), "Material")
            if (layer := side_by_side([(self._layer(one), share) for one, share in materials.items()]))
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

    def _named(self, owner: Element, tag: str) -> list[dict[Element, float]]:
        """From outside to inside: the parts that lie side by side, such as studs and batts, with shares."""
        found = []
        for reference in owner.iterfind(f"{tag}Id"):
            id = reference.get(f"{tag.lower()}IdRef", "")
            if (element := self._document.find(tag, id)) is None:
                raise fault(
                    owner, 'names the {tag} "{missing}", which the file does not hold', tag=tag, missing=id
                )
            found.append(element)
        shares = [
            number(owner, it.get("percentOfLayer", "100"), "share") for it in owner.iterfind(f"{tag}Id")
        ]
        groups: list[dict[Element, float]] = []
        for element, share in zip(found, shares, strict=True):
            if not groups or sum(groups[-1].values()) + share > 100.5:
                groups.append({})
            groups[-1][element] = groups[-1].get(element, 0) + share
        return groups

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

    def _emittance(self, glaze: Element, side: str, kind: str) -> float:
        """Of the outer face, 1, or the inner, 2. Where no face is stated, the type says which."""
        for stated in glaze.iterfind("Emittance"):
            face = stated.get("surfaceType")
            if face in (side, "Both") or (face is None and stated.get("type", kind) in (kind, "IR")):
                holder = Element(glaze.tag, glaze.attrib)
                holder.append(stated)
                return self._document.value(holder, "Emittance") or Pane.emissivity[0]
        return Pane.emissivity[0]

    def _window(self, window: Element) -> Table | None:
        value = self._document.value
        head_on = (f"SolarHeatGainCoeff{angle}" for angle in ("[@solarIncidentAngle='0']", ""))
        shgc = next((found for path in head_on if (found := value(window, path)) is not None), None)
        if shgc is None and (shading := value(window, "ShadingCoeff")) is not None:
            shgc = 0.87 * shading
        if u := value(window, "U-value"):
            return glazing(u, shgc)
        panes = [
            Pane(
                transmittance=value(glaze, "Transmittance[@type='Solar']") or Pane.transmittance,
                emissivity=(self._emittance(glaze, "1", "ExtIR"), self._emittance(glaze, "2", "IntIR")),
            )
            for glaze in window.iterfind("Glaze")
        ]
        gaps = [
            Gap({gap.get("gas", "air").lower(): 1}, value(gap, "Thickness", "lengthUnit") or Gap.width_m)
            for gap in window.iterfind("Gap")
        ]
        if not panes:
            return None
        by_panes = window_of(panes, gaps)
        return glazing(by_panes["u_w_per_m2k"], by_panes["shgc"] if shgc is None else shgc)

"""The fit to meters under a corrected result, and making the fitted building the project's own."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core.correction.calibration import Fit
from core.correction.correct import CorrectedSavings
from core.figures.fit import meters_figure
from core.project import Project, edited
from core.project.fitted import Fitted
from core.report import fit_findings, trust

from ..shell import state
from ..shell.text import plain
from ..widgets import bound, display
from ..widgets.charts import chart
from .logs import METERS, step_button

_PLOTTED = 3


@dataclass
class _Adoption:
    before: Fitted | None = None
    after: Fitted | None = None


def _adoption() -> _Adoption:
    return state.kept("adoption", _Adoption, per_project=True)


def _changes(fitted: Fitted | None) -> dict[str, object]:
    return {"fitted": fitted and fitted.model_dump()}


def before_adopting(project: Project) -> Project | None:
    """The project without the fit that was last adopted, if it has that one."""
    last = _adoption()
    return edited(project, _changes(last.before)) if last.after and last.after == project.fitted else None


def fit_view(result: CorrectedSavings) -> None:
    fit, units = result.fit, state.units()
    if fit is None:
        st.markdown(
            f"{plain(trust.basis(result))} With a meter on the pilot's own heating or cooling, the "
            "building's U-values and mass are fitted to what it really used."
        )
        step_button("Add a meter", METERS, primary=False)
        if state.project().fitted:
            st.caption("The project holds the factors of an earlier fit, and this result uses them.")
            bound.button("Go back to the building as stated", _changes(None))
        return
    st.markdown(f"**{plain(fit_findings.fit_text(fit))}**")
    if stages := fit_findings.before_and_after_table(result):
        display.table(stages)
    if fit.used:
        _adopt(fit)
    _meters(fit, result.project.timezone)
    if factors := fit_findings.factor_table(fit, units):
        display.table(factors, "fitted-factors")
    if unidentified := fit_findings.as_stated_text(fit):
        st.markdown(plain(unidentified))


def _adopt(fit: Fit) -> None:
    fitted, last = fit.project.fitted, _adoption()

    def adopt() -> None:
        last.before, last.after = state.project().fitted, fitted
        state.change(_changes(fitted))

    with st.container(horizontal=True, vertical_alignment="center"):
        if state.project().fitted == fitted:
            st.markdown(":material/check: Simulation and Plan use the fitted building.", width="content")
            bound.button("Go back to the building as stated", _changes(None))
        else:
            st.button(
                "Use the fitted building", on_click=adopt, type="primary" if fit.trusted else "secondary"
            )
            st.caption("Simulation and Plan then use it. What you stated is kept.", width="content")


def _meters(fit: Fit, timezone: str) -> None:
    by_name = {meter.name: meter for meter in fit.meters}
    names = list(by_name)
    if len(names) > _PLOTTED:
        names = st.multiselect("Meters plotted", names, names[:_PLOTTED], max_selections=12)
    if names:
        chart(
            meters_figure([by_name[name] for name in names], timezone),
            "fit",
            lambda: pd.concat([one.series.add_prefix(f"{name}: ") for name, one in by_name.items()], axis=1),
            alt="Predicted against metered power",
        )
    if accuracy := fit_findings.accuracy_table(fit):
        display.table(accuracy, "fit-accuracy")
        st.caption(fit_findings.GUIDELINE_NOTE)

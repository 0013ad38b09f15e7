"""What the words in a heading mean. Patterns match text that `words` has normalised."""

import re
import unicodedata
from functools import lru_cache

from ..series import Kind


@lru_cache(maxsize=8192)
def words(text: str) -> str:
    """Lower-case words without accents, split at punctuation, digits and changes of case."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text[:300]) if not unicodedata.combining(c))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def any_of(alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{alternatives})\b")


TIME = any_of(
    r"\w*time(?!\s?step)|\w*stamp|date\w*|\w*datum|zeit\w*|uhrzeit|horodat\w*|heure|fecha|hora|data|ora"
    r"|tijd\w*|epoch|unix|utc|gmt|mtu|ts|dt|last (changed|updated)|start|valid|day|period|interval|yyyymmdd"
)
CLOCK = any_of(
    r"time(?! ?(zone|step))|hours?|hhmm|hr mn|uhrzeit|zeit|heure|hora|ora|tijd|tid|klo|aika|period[eo]?"
)
DATE_PARTS = {
    "year": any_of("year|yr|yyyy|yy|jahr|annee|ano"),
    "month": any_of("month|mo|mon|mm|monat|mois|mes"),
    "day": any_of("day|dy|dd|tag|jour|dia"),
    "hour": any_of("hour|hr|hh|he|hour (ending|beginning)|stunde|heure|hora"),
    "minute": any_of("minute|min|mi|mn|minuto"),
    "second": any_of("second|sec|ss|sekunde"),
}
INTERVAL_END = any_of(
    r"ends?|ending|ended|he|(to|until|till?|bis|ende|fin|tot|hasta)$|^(to|until|til|bis|tot)(?= )"
)
INTERVAL_START = any_of(r"start\w*|begin\w*|hb|from|fra|von|debut|van|desde|inicio")
STATION = any_of(r"stations?( id| name)?|stn")
ZONE_COLUMN = any_of(r"time ?zone|tz|zeitzone|utc offset")
ROW_NUMBER = any_of(
    r"|no|nr|n|index|idx|row|record|line|seq\w*|table|result|excel time|serial( number)?|unnamed \d+"
)
SERIES_KEY = any_of(
    r"(entity|point|object|sensor|device|zone|room|tag|series|item|channel|variable|trend|statistic|logger)"
    r" ?(id|name|number|no)?|name|id|name path reference|path|field|measurement|location|metric|parameter|key"
    r"|sequence|raum|datenpunkt|capteur|piece|zona|space|friendly name"
)
# These name a series only beside a column of bare values: elsewhere they are remarks on a row.
WEAK_SERIES_KEY = any_of(r"data ?(source|point)( name)?|point path|topic|description|alias|label|signal")
VALUE = any_of(
    r"((object|present|point|trend|tag|raw|numeric|read|measured|interval) )?"
    r"(value|val|state|reading|wert|messwert|valeur|valor|valore|waarde|varde|verdi)"
)
UNIT_COLUMN = any_of(r"(.+ )?units?|uom|unit of measure\w*|einheit|unite|unidad")
STATUS = any_of(
    r"((tag|data|point|object|value|opc) )?(status|quality)|statut|estado|qualitat|reliability"
    r"|((trend|status|quality) )?flags?"
)

TEMPERATURE = any_of(
    r"\w*temp|\w*temperat\w*|temp[cfk]|tmp[cf]?|dry ?bulb|celsius|fahrenheit"
    r"|температура|\w*[温溫]度\w*|室温|気温"
    r"|tair|t ?2 ?m|air t[cf]?|(?![cbgm]oat|float|throat)\w*oat|zn ?t|zat|tt tu|(?<=\w )(rt|at)$|^t$"
    r"|^t (?=in|out|air|amb|room|zone|ext|int)\w+"
)
SETPOINT = any_of(
    r"\w*set ?points?|set ?temp\w*|\w*stpt|\w*setpt|spt?|(clg|htg|[ch]|hwst)sp|\w*soll\w*|consign[ea]|target"
    r"|setting temp\w*|temp\w* setting|desired"
)
HEATING = any_of(r"heat|heating|htg\w*|hsp|heiz\w*|chauffage|calefaccion|low")
COOLING = any_of(r"cool|cooling|clg\w*|csp|kuhl\w*|refroidissement|refrigeracion|high")
OUTDOOR = any_of(
    r"outdoors?|outside|(?![cbgm]oat|float|throat)\w*oat|oa|oatemp|osa|ambient|external|exterior|ext"
    r"|exterieure?|aussen\w*|buiten\w*|esterna"
    r"|t ?out|out temp\w*|temp\w* out|weather|environment"
)
_DEW_POINT = r"dew\w*|dpt?|td|dwp[tcf]|dauwpunt\w*|taupunkt\w*|rosee|rocio"
DEW_POINT = any_of(_DEW_POINT)
_SUPPLY = (
    r"supply|c?hwst?|vorlauf\w*|flow(?= t)|forward|inlet|entering|ewt|aanvoer\w*|depart|mandata|impulsion"
    r"|fremlob\w*|framledning\w*"
)
_RETURN = r"return|c?hwrt?|r(u|ue)cklauf\w*|outlet|leaving|lwt|retour\w*|ritorno|retorno|retur(lob\w*)?"
SUPPLY, RETURN = any_of(_SUPPLY), any_of(_RETURN)
NOT_AIR = any_of(
    rf"{_DEW_POINT}|wet ?bulb|wc|chill|windchill|heat index"
    r"|feels\w*|apparent|panel|cpu|limits?|thresholds?|(high|low|hi|lo) alarm"
    r"|battery|soil|ground temp\w*|water|discharge|mixed|exhaust|sua|eha|[sdm]at"
    r"|[sdmr]a t(emp)?|surface|radiant|operative|globe|coil|sky"
    rf"|daily|monthly|normals|{_SUPPLY}|{_RETURN}"
)
NOT_A_LEVEL = any_of(
    r"delta|diff|difference|offset|deviation|departure|days|source|uncert\w*|flag|status|alarm|(id|code)$"
)
OTHER_QUANTITY = any_of(
    r"power|energy|leistung|puissance|potencia|energie|kw|kwh|k ?wh?|kva[rh]*|watts?|el ?p|th ?p|load|demand"
    r"|meter|consumption|volt\w*|amps?|current(?! temp)|batt\w*|rh|hum|humid\w*|rhum|\w*feuchte?\w*|humedad"
    r"|co 2|t?voc|pm \d+|pressure|pres|baro\w*|\w*druck|wind\w*(?<!window)|rain\w*|precip\w*|snow\w*|speed"
    r"|\w*flow|vfr|cfm|valve|vlv|damper|dmpr?|position|pos|command|cmd|fan|stage|mode|motion|occupancy"
    r"|occupied|pir|lux|light|noise|rssi|signal|frequency|hz|count\w*|runtime|percent|pct|cost|latitude"
    r"|longitude|lat|lon|elevation|altitude|wspd|wpgt|wdir|prcp|altimeter|uv|angle|albedo|cloud\w*"
    r"|visibility|direction|station|cop|duration|therms?|ccf|k? ?btu|heat exchange|gas|pf"
)
# Single letters end point names such as AHU.RM102.V, where they are not part of a room's name.
_VALVE_POINT = re.compile(r"\.V\d?P?$", re.IGNORECASE)
PLACE = any_of(
    r"room|zone|office|hall|lab|closet|store|shop|floor|suite|area|wing|bay|house|plant|centre|center|studio"
)
IRRADIANCE = any_of(
    r"ghi|dni|dhi|irradia\w*|\w*radiation|insolation|\w*strahlung|rayonnement|radiacion|^g[bd]? [hn]$|sw dwn"
    r"|solar rad"
)
PRICE = any_of(r"\w*prices?|\w*preis\w*|prix|precio|prezzo|prijs|lmp|lbmp|tariff?|rrp|spot")
EMISSIONS = any_of(r"emissions?|carbon(?! dioxide)|moer|co 2 (eq?|intensity|factor|rate)")
_SUN_NAMES = {
    "dni": r"\bdni\b|(direct|beam) normal|normal (direct|beam)|^gb n\b",
    "dhi": r"\bdhi\b|diffus|^gd h\b",
    "ghi": r"\bghi\b|global|short ?wave|^g h\b|sw dwn|horizontal|^(surface )?(solar|sun\b|rad|irradia|insol)",
}
_NOT_THE_SKY = re.compile(
    r"clear ?sky|clrsky|vertical|tilt|north|east|south|west|\bpoa\b|extra|\betr|terrestrial|thermal"
    r"|long ?wave|\bnet\b|illum|\buv\b|facade|direct(?!.* normal)(?<!normal direct)"
)

POWER = any_of(r"power|demand|\w*leistung|puissance|potencia|potenza|vermogen|watts?|wattage|el ?p|th ?p")
ENERGY = any_of(
    r"energy|\w*energie|energia|usage|consum\w*|\w*verbrauch|verbruik|consommation|meter|\w*zahler\w*"
    r"|electricity|gas"
)
BARE_METER = any_of(
    r"(total |meter )?(usage|use|consumption|energy|power|meter|reading|import|export|net|delivered|received"
    r"|generation)( k ?wh?)?|k ?wh?|therms?|ccf"
)
REGISTER = any_of(r"cumul\w*|register|reading|total\w*|index|counter|lifetime|\w*stand")
HUMIDITY = any_of(
    r"rh|hum|humid\w*|rhum|relh|\w*feucht\w*|humedad|umid\w*|\w*vochtig\w*|\w*fukt\w*|\w*fugt\w*"
    r"|\w*kosteus|wilgot\w*|vlhkost\w*|влажн\w*|\w*[湿濕]度\w*|습도|hygro\w*|moisture|r ?f"
)
WIND = any_of(r"wind( ?(speed|spd|vel\w*|geschw\w*|snelheid))?|wspd|ws|sknt|awnd|sped|vent|viento|vento")
NOT_MEAN_WIND = re.compile(r"gust|\bboe|rafale|\b(max|min|peak|hi|high|dir|std|sd|[uv]\b)")
RUNTIME = any_of(r"run ?times?|run hours|duty|on time|time on|laufzeit|stage")
EQUIPMENT = any_of(
    r"heat|heater|heating|htg|cool|cooling|clg|aux\w*|fan|comp|compressor|boiler|furnace|burner|relay|stage"
    r"|hvac|ac|rtu|heiz\w*|chauffage|radiator|baseboard"
)
LIQUID = any_of(r"water|\w*wasser\w*|eau|agua|c?hw[sr]?|dhw|steam|pump(?<!heat pump)|rain\w*")
# These carry a meter's unit, but are no measured use of energy or air.
NOT_MEASURED = any_of(
    r"k? ?var ?h?|k ?va ?h?|reactive|apparent|factor|pf|cost|price|\w*preis|prix|precio|prezzo|prijs|limit"
    r"|capacity|rated|design|ratio|absolute"
    r"|specific|mode|enabled?|alarm|fault|\w*set ?points?|\w*stpt|spt?(?! \d)|(number|no|nr|id|serial)$"
)
FUELS = {
    "electricity": any_of(r"elec\w*|elektr\w*|el ?p|strom\w*|\w*strom(?<!volumenstrom)"),
    "gas": any_of(r"(natural|erd|aard)?gas|gaz|gaszahler\w*|gasverbr\w*"),
    "oil": any_of(r"oil|heizol|fioul"),
    "propane": any_of(r"propane|lpg"),
    "heat": any_of(
        r"(reheat|heat|heating|cooling) delivered|delivered (heat|cooling)|thermal|th ?p|gains?|sensible"
        r"|(system|coil) (total )?(heat|cool)ing|warme(menge|leistung)\w*|heat (energy|meter)"
    ),
}


def sky_component(name: str) -> str | None:
    """For irradiance: "ghi", "dni" or "dhi", or None for a facade, a clear-sky model and the like."""
    text = words(name)
    named = (component for component, pattern in _SUN_NAMES.items() if re.search(pattern, text))
    return None if _NOT_THE_SKY.search(text) else next(named, None)


@lru_cache(maxsize=8192)
def kind_of_name(name: str) -> Kind | None:
    """What a name says that its series measures; None for a bare name such as "Z1" or "Power room"."""
    text = words(name)
    if SETPOINT.search(text):
        return Kind.OTHER if says(OTHER_QUANTITY, text) else Kind.SETPOINT
    if temperature := TEMPERATURE.search(text):
        # In "temp sensor battery" the later word is the quantity; in "fan coil temp" it is not.
        tail = words(re.split(r"[({\[]", name)[0])[temperature.end() :]
        if NOT_A_LEVEL.search(text) or (says(OTHER_QUANTITY, tail) and not NOT_AIR.search(tail)):
            return Kind.OTHER
        return Kind.OTHER_TEMPERATURE if is_not_air(text) else Kind.AIR_TEMPERATURE
    if _is_place(text):
        return None
    for pattern, kind in ((IRRADIANCE, Kind.IRRADIANCE), (EMISSIONS, Kind.EMISSIONS), (PRICE, Kind.PRICE)):
        if pattern.search(text):
            return Kind.OTHER if NOT_A_LEVEL.search(text) else kind
    if BARE_METER.fullmatch(text) or any(says(pattern, text) for pattern in (POWER, ENERGY, HUMIDITY)):
        return Kind.OTHER
    if OTHER_QUANTITY.search(text) or NOT_A_LEVEL.search(text) or _VALVE_POINT.search(name):
        return Kind.OTHER
    return None


def is_not_air(text: str) -> bool:
    """Whether a temperature is of something other than room or outdoor air."""
    return says(NOT_AIR, text)


def _is_place(text: str) -> bool:
    last_word = re.sub(r"( (\d+|[a-z]))+$", "", text).rpartition(" ")[2]
    return PLACE.fullmatch(last_word) is not None


def says(pattern: re.Pattern[str], text: str) -> bool:
    """Whether the text has one of the words other than in a place's name, such as "water lab"."""
    return any(not PLACE.match(text, match.end() + 1) for match in pattern.finditer(text))

"""Every word that says something about its numbers, whichever tool wrote it and whatever it was read from."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from quatviz.formats.forms import EULER_FORMS


class LazyPattern:
    """A regular expression that is compiled on first use. Most texts need few of this module's patterns."""

    def __init__(self, pattern: str) -> None:
        self.pattern = pattern

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern)

    def search(self, text: str) -> re.Match[str] | None:
        return self._compiled.search(text)

    def fullmatch(self, text: str) -> re.Match[str] | None:
        return self._compiled.fullmatch(text)


# What a group of numbers is

ROTATION, POSITION, OTHER = "rotation", "position", "other"
NOT_ROTATION = (POSITION, OTHER)
_MEASUREMENTS = (
    "velocity vel linear angular twist speed rate rates acceleration accel acc gyro gyr gyroscope accelerometer mag "
    "magnetic magnetometer gravity covariance cov variance std stddev sigma bias noise force torque wrench limit "
    "limits max min gain gains err"
)
_ROLES = {
    ROTATION: "q qw qx qy qz quat quats quaternion quaternions quaterniond quaternionf qvec rot rotation rotations "
    "rotator rotate orientation orient ori orn att attitude euler eul rpy ypr angles rvec rotvec dcm basis xyzw wxyz "
    "xquat intrinsic extrinsic",
    POSITION: "position positions pos xpos translation translate trans tvec location loc origin point center centre "
    "pivot",
    OTHER: f"{_MEASUREMENTS} scale scaling size extents inertia color colour rgba rgb diffuse ambient specular reset "
    "calibration intrinsics distortion bbox joints",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
# These look within a key, since headers run words together: rollspeed, DesRoll, deltaQ.
ROTATION_WORD = LazyPattern(r"quat|orient|attitude|rot(?!or)|(?<![a-z])(?:q|qs|qvec|ori|att)(?![a-z])|q_?$")
RATE_OR_ERROR = LazyPattern(
    r"delta|reset|error|sigma|covar|variance|stddev|speed|veloc|bias|innov|uncert|accuracy|increment"
    r"|(?<![a-z])(?:err|std|sd|cov|var|vel|dq[wxyz]?|rates?|oriinc|diff)(?![a-z])|q_?dot"
)
NOT_AN_ANGLE = LazyPattern(
    r"accel|gyro|torque|moment|stick|manual|thrust|gain|trim|integ|offset|rate(?!d)"
    r"|(?<![a-z])(?:acc|gyr|rc|in(?!_deg|_rad)|out|input|output|pid|dot|control)(?![a-z])"
)
SETPOINT = LazyPattern(r"setpoint|desired|command|offset|(?<![a-z])(?:sp|des|cmd|q_d)(?![a-z])|^_*d_*$")
ANGLE_SETPOINT = LazyPattern(r"^(?:target|nav)_*(?:$|__)")
OTHER_LIST = LazyPattern(
    r"colou?r|rgb|plane|dist|scale|weight|position|bbox|cov|intrinsic|inertia|projection|(?:^|_)[kpd]_?$"
)
ACCELEROMETER = LazyPattern(r"(?:\w*_)?(?:a|acc[a-z]*|grav[a-z]*)_?")
SENSOR_KEY = LazyPattern(r"acc|gyr|mag|grav|^[agm]_?[xyz]$")
SENSORS = {"gyro", "gyroscope", "acc", "accel", "accelerometer", "mag", "magnetometer"}

# The parts of a rotation. Spellings of one part are joined by |, the likeliest first.

SCALARS = {"xyz": ("w", "s", "0", "scalar", "real", "cos", "r"), "ijk": ("w", "r", "real", "re")}
SCALAR_KEY = LazyPattern(r"(?:^|_|q)w$|scalar|real")
VECTOR_PARTS = {"v", "vec", "vector", "imag", "im", "imaginary", "xyz", "ijk"}
NUMBERED_QUATERNION = LazyPattern(
    r"(?:\w*_)?(?:q|e|element|ori|rot|att|qvec)_?|\w*(?:quat[a-z]*|orientation|rotation|attitude)(?:_\w+_|[0-9]+_|_)?"
    r"|(?:\w*_)?q_\w+_|\w*[0-9]q_?"
)
"""What stands before the digit in the key of a quaternion's component: `q`, `quat_q`, `imu_orientation_`."""
ROLL_PITCH_YAW = ("roll|bank", "pitch|ptch", "yaw|heading|azimuth|hdg")
SHORT_ROLL_PITCH_YAW = (("r", "p", "y"), ("phi", "theta", "psi"))
BUNGE = ("phi1|phi_1|φ1", "phi|φ", "phi2|phi_2|φ2")
OMEGA_PHI_KAPPA = ("omega", "phi", "kappa")
ALPHA_BETA_GAMMA = ("alpha", "beta", "gamma")
AXIS_AND_ANGLE = ("axis_x|axisx|axis_0", "axis_y|axisy|axis_1", "axis_z|axisz|axis_2", "angle|angle_deg|angle_rad")
EULER_STEM = LazyPattern(r"(?:euler|angles?|角度)_?$")
"""What stands before x, y or z in the key of an angle about that axis. `POSE_STEM` may be a rotation vector's too."""
POSE_STEM = LazyPattern(r"(?:^|_)(?:r|rot|rotation)_?$")
HEADING_STEM = LazyPattern(r"(?:euler|orientation|orient|ori)_?$")
POSITION_X = LazyPattern(r"(?:\w*(?:pos|position|trans)_?|[pt]_?)?x(?:_m|_mm)?")
OTHER_VECTORS = {"a", "g", "m", "p", "t", "v"}  # as in ax, gx and tx
ANGLE_NAMES = {"angle", "theta", "by", "degrees", "deg", "radians", "rad", "rotation", "rotate", "turn", "phi", "alpha"}
_ANGLE_OF = {spelling: part.partition("|")[0] for part in ROLL_PITCH_YAW for spelling in part.split("|")}
_GREEK = ("phi1", "phi2", "theta", "psi", *OMEGA_PHI_KAPPA, *ALPHA_BETA_GAMMA)
_AXIS_WORD = (
    r"(?:a|r|rot|ang|angle|euler|theta|phi|alpha)?(?P<axis>[xyz])|(?P<leading_axis>[xyz])(?:rot|ang|axis)[a-z]*"
)
_KIND_AND_AXES = (
    r"(?P<kind>intrinsic|extrinsic) (?P<axes>[xyz] ?[xyz] ?[xyz])\b"
    r"|\b(?P<axes_before>[xyz]{3}) (?P<kind_after>intrinsic|extrinsic)"
)
_FORMS_IN_WORDS = (
    (r"\b(?:rotvec|rot vec|rotation vector|rvecs?|rodrigues|axis ?angle|angle ?axis)\b", "rotvec"),
    (r"\b(?:rpy|roll ?pitch ?yaw)\b", "rpy"),
    (r"\b(?:ypr|yaw ?pitch ?roll)\b", "intrinsic-zyx"),
    (r"\bbunge\b|\bphi 1 phi phi 2\b", "bunge"),
    (r"\b(?:opk|omega phi kappa)\b", "intrinsic-xyz"),
)

# Units and times

MAX_RADIANS = 6.3
"""An angle that is larger than this rounded 2π is unlikely to be in radians."""
SENSOR_SCALES = (*(2**bits for bits in (7, 8, 10, 11, 12, 13, 14, 15, 16, 29, 30, 31)), *(10**n for n in range(2, 10)))
"""Sensors send a quaternion as whole numbers, with 1 scaled to one of these."""
_UNITS = {word: word[:3] for word in ("deg", "degs", "degree", "degrees", "rad", "rads", "radian", "radians")}
_ANGLE_SIZES = (
    (r"millideg|(?<![a-z])mdeg", math.radians(0.001)),
    (r"centideg|(?<![a-z])(?:cdeg|cd)(?![a-z])", math.radians(0.01)),
    (r"hundredths? of a deg|[(\[]0\.01 ?(?:deg|°)|deg ?[*x×] ?100\b", math.radians(0.01)),
    (r"decideg|tenths? of a deg|[(\[]0\.1 ?(?:deg|°)|deg ?[*x×] ?10\b", math.radians(0.1)),
    (r"arc.?min", math.radians(1 / 60)),
    (r"arc.?sec", math.radians(1 / 3600)),
    (r"(?<![a-z])(?:gons?|gradians?)(?![a-z])", math.radians(0.9)),
    (r"[(\[](?:revs?|turns?)[)\]]", math.tau),
    (r"microrad|(?<![a-z])[uµμ]rad(?![a-z])", 1e-6),
    (r"millirad|(?<![a-z])mrad(?![a-z])", 1e-3),
    (r"deg|[°º]|(?<![a-z])grad(?:os|i)?(?![a-z])", math.radians(1)),
    (r"rad(?:s|ians?)?(?![a-z])", 1.0),
)
PER_SECOND = LazyPattern(r"/ ?s|s\^?-1|dps|[xyz]'")
TIMES = {"time", "stamp", "timestamp", "sec", "secs", "nsec", "nsecs", "nanosec", "seq", "t", "frame", "id", "index"}
_TIME = LazyPattern(
    r"(?:\w*_)?(?:t|ts|times?|time_?stamps?|stamps?|date|datetime|seconds_elapsed)(?:_?[mun]?s(?:ec)?)?"
)
TIME_UNITS = {
    "nanoseconds": "n(?:s|secs?|ano[a-z]*)",
    "microseconds": "[uµμ]s(?:ecs?)?|micro[a-z]*",
    "milliseconds": "m(?:s|secs?|illi[a-z]*)",
    "seconds": "s|secs?|seconds?",
    "minutes": "min(?:utes?)?",
    "hours": "h|hours?",
}
TIME_COLUMN = LazyPattern(
    r"(?:\w+_)?(?:time|timestamp|stamp|datetime|date|t|ts|zeit|seconds_elapsed|elapsed|sampletimefine|secs?|seconds)"
    r"(?:_?(?:stamp|[mun]?s|[mun]?secs?|(?:milli|micro|nano)?seconds|millis|micros|nanos|utc))*"
)
PERHAPS_TIME = LazyPattern(
    r"time|stamp|date$|epoch|tiempo|temps|tempo|时间|時間|^(?:[mun]s|(?:milli|micro|nano)s\w*|utc)$"
)
NOT_A_TIME = LazyPattern(r"delta|exposure|latency|duration|offset|zone|period|timeout|interval|step|(?<![a-z])dt?_")

# Columns that tell bodies apart, and headers that show which tool wrote a table

_BODY = "sensor|device|imu|body|rigid_?body|segment|joint|bone|link|tracker|tag|marker|object|robot|drone|vehicle|node"
CHILD_FRAME = LazyPattern(r"(?:\w+_)?child(?:_?frame)?(?:_?id)?")
FRAME = LazyPattern(r"(?:\w+_)?frame(?:_?id)?")
BODY_ID = LazyPattern(rf"(?:\w+_)?(?:{_BODY})_?(?:id|name|tag|index|idx|no|num|number|serial|address|mac)")
BODY_KIND = LazyPattern(r"sensor|device|imu|body|rigid_?body|joint|bone|topic|(?:mac_?)?address|track_?id|agent_?id")
PERHAPS_BODY = LazyPattern(rf"(?:\w+_)?(?:id|name)|{_BODY}|instance|type|source|label|c|i")
BODY_OF_A_RECORD = LazyPattern(
    rf"{BODY_ID.pattern}|sensor|topic|(?:obj|track|tracking|fiducial|hand)_?id|instance_token"
)
BODY_NAME = LazyPattern(r"device|body|joint|bone|segment|tracker|child|(?:\w+_)?names?")
_PX4_KEYS = {"timestamp_sample", "quat_reset_counter", "delta_q_reset", "delta_q_reset_0"}
# An NGIMU's software conjugates the quaternion to make its matrix and its Euler angles, so those are no inverses.
_HEADERS_OF_INVERSES = {"x-IMU": r"packet number,element 1,.*element 4.*", "NGIMU": r"time \(s\),w,x,y,z"}

# Words of code

INVERSE_WORD = LazyPattern(
    r"(?:inverse|invert|transpose|conjugate)(?![ed_]{0,3}(?:kinemat|pendul)|er)|(?:^|_|q|quat|mat)(?:inv|conj)(?:$|_)"
)
"""This pattern looks within a lower-cased word, since code runs words together: quatconj, transposeInPlace."""
MULTIPLICATION_WORD = LazyPattern(r"multiply|compose|concatenate|matmul|(?:^|_|q|quat|quaternion)mult?(?:$|_|quat)")
FILLS_COLUMNS = LazyPattern(
    r"reshape\(.*order ?= ?.F|(?<![\w.])reshape\(\[[^;\[\]]*\]"
    r"|column_stack|\.col\(0\) ?(?:<<|=)|matrix\(c\((?![\s\S]*byrow)"
)
"""Code that fills a matrix column by column, in NumPy, MATLAB, Eigen or R."""
TAKES_DIRECTIONS = LazyPattern(
    r"(?i)look(?:ing)?_?(?:at|to|rotation)|from_?to_?rotation|(?:two|unit|align)_?vectors|rotation_?(?:between|arc)"
    r"|track_?quat|make(?:rot)?from[xyz]{1,2}$|shortest_?arc|face_?towards"
)
"""The name of a call whose numbers are directions, from which it works out a rotation."""
INTERPOLATION_WORDS = {"slerp", "lerp", "nlerp", "rotatetowards", "slerpunclamped"}
_GENERIC_NAMES = {
    "array",
    "tensor",
    "vector",
    "numpy",
    "result",
    "value",
    "values",
    "data",
    "output",
    "double",
    "float",
}
_FILLERS = {"val", "value", "element", "component", "angle", "set", "m", "f", "d", *_UNITS}
_WRAPPER_WORDS = (
    "array asarray tensor vector vec list tuple float double real scalar number decimal some data value angle angles "
    "parameter constant set get with simd make new matrix mat dir direction axis normalize normalized unit"
)
_COMMON_FUNCTION_WORDS = "quaternion quat euler matrix mat rotation rot angle angles axis from to set xyz 2"

# Words of prose that leave a rotation as it was read. Any other word beside one is shown to the user.

SMALL_WORDS = {"a", "an", "the", "of", "and", "is", "are", "was", "in", "at", "as", "with", "by", "on", "for", "it"}
_HARMLESS_WORDS = (
    "about around axis axes turn rotated order sequence convention rodrigues bunge ypr opk axang hamilton active "
    "row rows column columns ccw counterclockwise anticlockwise pose transform mounted ready done return "
    "transformation homogeneous world global base camera current initial final estimated measured this my our "
    "has its units pi tau sqrt sin cos true false none const static auto let var int local ans info debug header "
    "decl lcl"
)
CHANGES_THE_MEANING = LazyPattern(
    r"\b(?:neg|negated|negative|minus|reversed?|opposite|flip(?:ped)?|mirror(?:ed)?|half|doubled|twice|jpl|passive"
    r"|inv|inverse|inverted|conj|conjugated?|transposed?|left handed)\b"
)
"""These words are shown to the user even as part of a name, such as `neg_yaw`, and above a table of quaternions."""
FROM_THE_WORLD = LazyPattern(r"(?i)\bworld[ _-]?(?:to|2|->)[ _-]?(?:cam|body|sensor|imu|device)")
"""A remark that gives a rotation in this direction may mean the inverse of an orientation."""
ANGLE_WORD = rf"(?i)\b(?:{'|'.join(ROLL_PITCH_YAW)}|angles?|euler|rpy)\b"
SPEAKS_OF_ANGLES = LazyPattern(rf"{ANGLE_WORD}|\brotations?\b")
KEY_OF_A_NAME = r"(?i)(?:id|name|frame|topic|status)['\"]? ?[:=] ?['\"]?$"


@lru_cache(maxsize=4096)
def words_of(name: str) -> tuple[str, ...]:
    """Split a name into words in lower case: `m_LocalRotation.x` has m, local, rotation and x."""
    return tuple(word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+", name))


def all_words(names: Iterable[str]) -> list[str]:
    """Return the words of all the names, in lower case."""
    return [word for name in names for word in words_of(name)]


def _last_role_word(names: Sequence[str]) -> str:
    return next((word for word in reversed(all_words(names)) if word in _ROLE_OF), "")


def role_of(names: Sequence[str]) -> str:
    """Return ROTATION, POSITION, OTHER or "". The last telling word decides, as in `orientation_covariance`."""
    if "FixedParameters" in names:  # ITK's centre of rotation and a flag, which can be 0 0 0 1
        return OTHER
    if word := _last_role_word(names):
        return _ROLE_OF[word]
    return POSITION if "xyz" in all_words(names) else ""


def is_measurement(names: Sequence[str]) -> bool:
    """Return whether the names are those of a rate, a force, an error or a limit, even of one about an axis."""
    return _last_role_word(names) in _MEASUREMENTS.split()


def names_a_rotation(label: str) -> bool:
    """Return whether one of the last two parts of a dotted label speaks of a rotation."""
    return any(ROTATION_WORD.search("_".join(words_of(part))) for part in label.split(".")[-2:])


@lru_cache(maxsize=4096)
def is_time(label: str) -> bool:
    """Return whether the last part of a dotted label names a time. In `cam_t`, the t is a translation."""
    word = "_".join(words_of(label.rpartition(".")[2]))
    return bool(_TIME.fullmatch(word)) and not word.endswith("_t")


def is_px4(keys: Collection[str]) -> bool:
    """Return whether the keys are those of a PX4 topic, which counts microseconds and is north-east-down."""
    if "timestamp" in keys:
        return any(key in keys for key in (*_PX4_KEYS, "rollspeed", "q_d_0"))
    return "q_0" in keys and not _PX4_KEYS.isdisjoint(keys)


def tool_storing_inverse(names: Sequence[str]) -> str:
    """Return the tool that writes this header, if that tool stores the inverse of an orientation, or else ""."""
    header = ",".join(names).lower().strip(",")
    return next((tool for tool, pattern in _HEADERS_OF_INVERSES.items() if re.fullmatch(pattern, header)), "")


def is_wrapper_call(call: str) -> bool:
    """Return whether a call gives back its numbers as they are: `tensor(0.5)`, `setX(0.5)` or `Degrees(30)`."""
    is_container = any(re.fullmatch(rf"[a-z]?(?:{'|'.join(_WRAPPER_WORDS.split())})[a-z]?", w) for w in words_of(call))
    words = words_of(re.split(r"[.:]", call)[-1])
    if "angle" in words and not {"axis", *_FILLERS, *_WRAPPER_WORDS.split()} & (set(words) - {"angle"}):
        return len(words) == 1  # A function such as `half_angle` or `wrap_angle` works a new angle out.
    names_a_part = part_of(call) in ("w", "x", "y", "z", "real", *_ANGLE_OF.values(), *_GREEK)
    return bool(is_container or names_a_part or role_of([call]) or unit_in([call]))


def is_generic_name(names: Iterable[str]) -> bool:
    """Return whether the names say nothing about what their numbers are, as with `result` or `v`."""
    return all(len(word) <= 3 or word in _GENERIC_NAMES for word in all_words(names))


@lru_cache(maxsize=4096)
def is_understood(word: str) -> bool:
    """Return whether a word names a rotation, one of its parts, a unit or a body, or is known to be harmless."""
    word = word.lower()
    tables = (_ROLE_OF, _ANGLE_OF, _GREEK, _FILLERS, _GENERIC_NAMES, TIMES, VECTOR_PARTS, _BODY.split("|"))
    is_listed = any(word in table for table in (*tables, _HARMLESS_WORDS.split(), _WRAPPER_WORDS.split()))
    return len(word) > 1 and (is_listed or bool(axis_in([word]) or (len(word) == 2 and part_of(word))))


@lru_cache(maxsize=4096)
def is_unusual_unit(word: str) -> bool:
    """Return whether a word or a name, such as `yaw_mrad`, gives a unit of angle other than degrees and radians."""
    return angle_size_in(word.lower()) not in (None, 1, math.radians(1))


def is_common_function_name(name: str) -> bool:
    """Return whether any library might have given a function this name, as with `euler2quat`."""
    return set(words_of(name)) <= set(_COMMON_FUNCTION_WORDS.split())


def is_unit(word: str) -> bool:
    """Return whether the word is a spelling of degrees or radians."""
    return word.lower() in _UNITS


def unit_in(names: Iterable[str]) -> str:
    """Return "deg" or "rad", if the names hold one and not the other. `degrees=False` means radians."""
    words = all_words(name for name in names if "/" not in name)
    units = set()
    for word, following in pairwise([*words, ""]):
        if unit := _UNITS.get(word):
            units.add({"deg": "rad", "rad": "deg"}[unit] if following == "false" else unit)
    return units.pop() if len(units) == 1 else ""


@lru_cache(maxsize=1024)
def angle_size_in(unit_words: str) -> float | None:
    """Return the size in radians of the unit that a field's words name, if they name one."""
    return next((size for pattern, size in _ANGLE_SIZES if re.search(pattern, unit_words)), None)


def stated_angle_size(remarks: str) -> float | None:
    """Return the size in radians of the unit that a remark such as `Angles are in degrees` gives, if there is one."""
    subject = r"(?m)(?:^\W{0,9}units?|\b(?:angle|angular|rotation|all value)s?(?: units?)?)"
    phrases = re.findall(rf"{subject}(?: are)?(?: in |\W{{0,2}}[:=])(.{{1,30}})", remarks.lower())
    sizes = {angle_size_in(phrase) for phrase in phrases if not PER_SECOND.search(phrase)} - {None}
    return sizes.pop() if len(sizes) == 1 else None


def order_in(names: Iterable[str]) -> str:
    """Return "wxyz" or "xyzw", if the names spell out one order of a quaternion's components and not the other."""
    words, orders = " ".join(all_words(names)), set()
    if not any(hint in words for hint in ("w", "first", "last")):
        return ""
    for order, end, other_end in (("wxyz", "first", "last"), ("xyzw", "last", "first")):
        # Each letter may have the same prefix, as in qw qx qy qz. OpenXR's w p q r puts w first.
        spelt = rf"\b(q ?|[a-z]{{2,12}} |){order[0]} ?\1?{order[1]} ?\1?{order[2]} ?\1?{order[3]}\b(?! p q r)"
        if re.search(rf"{spelt}|\b(?:scalar|real|w) ?{end}(?! false)|{other_end} false", words):
            orders.add(order)
    if "w p q r" in words:
        orders.add("wxyz")
    return orders.pop() if len(orders) == 1 else ""


def form_in(names: Iterable[str]) -> str:
    """Return the form of three numbers that the names give, such as "rpy" or "intrinsic-zyx", or ""."""
    words = " ".join(all_words(names))
    if "trinsic" in words and (named := re.search(_KIND_AND_AXES, words)):
        kind = named["kind"] or named["kind_after"]
        axes = named["axes_before"] or named["axes"].replace(" ", "")
        return f"{kind}-{axes}" if f"{kind}-{axes}" in EULER_FORMS else ""
    forms = {form for pattern, form in _FORMS_IN_WORDS if re.search(pattern, words)}
    return forms.pop() if len(forms) == 1 else ""


def unsupported_vector_in(names: Iterable[str]) -> str:
    """Return the name of a three-number form that is easily taken for a rotation vector and is not one, or ""."""
    words = " ".join(all_words(names))
    if re.search(r"\bmodified rodrigues\b|\bmrps?\b", words):
        return "modified Rodrigues parameters"
    is_gibbs = re.search(r"\bgibbs\b|\brodrigues (?:frank|param)|\b(?:frank|classical) rodrigues\b", words)
    return "a Gibbs vector" if is_gibbs else ""


def axis_in(names: Iterable[str]) -> str:
    """Return the one axis that the names mention, as `about z`, `z-rotation`, `Rz` and `thetaz` all do, or ""."""
    matches = (re.fullmatch(_AXIS_WORD, word) for word in all_words(names))
    axes = {match["axis"] or match["leading_axis"] for match in matches if match}
    return axes.pop() if len(axes) == 1 else ""


def axes_in_name(name: str) -> str:
    """Return the three axes that a name such as `euler_xyz` lists for its angles, or ""."""
    *stem, last = words_of(name) or ("",)
    return last if sorted(last) == ["x", "y", "z"] and role_of(stem) == ROTATION else ""


def matrix_layout_in(names: Iterable[str]) -> str:
    """Return "rows" or "columns", if the names say that a matrix is listed in one way and not the other, or ""."""
    words = " ".join(all_words(names))
    spellings = {"columns": "col(?:umn)?", "rows": "row"}
    layouts = [way for way, word in spellings.items() if re.search(rf"\b{word} major|\b(?:by|from) ?{word}s?\b", words)]
    return layouts[0] if len(layouts) == 1 else ""


def part_of(name: str) -> str:
    """Return the part of a rotation that a label names, such as "x" for `pose.qx` or "yaw" for `Heading`, or ""."""
    return component(name)[1]


@lru_cache(maxsize=4096)
def component(name: str) -> tuple[str, str]:
    """Split a label into its stem and its part: `pose.qx` gives "pose q" and "x". The part is "" if there is none."""
    words = list(words_of(name))
    while len(words) > 1 and words[-1] in _FILLERS:
        words.pop()
    if not words:
        return "", ""
    *stem, last = words
    if last.isdigit() and len(stem) > 1 and stem[-1].isdigit():
        last = stem.pop() + last
    if stem[-1:] == ["phi"] and last in ("1", "2"):
        last = stem.pop() + last
    if joined := re.fullmatch(r"(q|quat|quaternion|rot|pos|ori|[aegimoprtv])([wxyz])|(q|quat)([ijkrs])", last):
        return " ".join([*stem, joined[1] or joined[3]]), joined[2] or joined[4]
    if last in _ANGLE_OF or last.isdigit() or len(last) == 1 or last in _GREEK or last == "real":
        return " ".join(stem), _ANGLE_OF.get(last, last)
    if len(words) == 2 and words[0] in ("w", "x", "y", "z", *_ANGLE_OF):  # x_axis, yaw_rate
        return words[1], _ANGLE_OF.get(words[0], words[0])
    return " ".join(words), ""

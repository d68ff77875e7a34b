"""Input that could be taken for another rotation is either read rightly, or read with a note or a warning."""

import pytest
from scipy.spatial.transform import Rotation

from quatviz import RotationError, parse_rotation
from tests.reading.test_files import read
from tests.rotations import apart

QUARTER_TURN = Rotation.from_euler("z", 90, degrees=True)


def unused_note(notes):
    return "".join(note for note in notes if note.startswith("These words were not used"))


@pytest.mark.parametrize(
    ("text", "rotation"),
    [
        ("np.array([0,1,0,-1,0,0,0,0,1]).reshape(3,3,order='F')", QUARTER_TURN),
        ("np.array([0,-1,0,1,0,0,0,0,1]).reshape(3,3)", QUARTER_TURN),
        ("reshape([0 1 0 -1 0 0 0 0 1],3,3)", QUARTER_TURN),
        ("np.column_stack(([0,1,0],[-1,0,0],[0,0,1]))", QUARTER_TURN),
        ("matrix(c(0,1,0,-1,0,0,0,0,1), nrow=3)", QUARTER_TURN),
        ("rotate3d(0, 0, 1, 0.25turn)", QUARTER_TURN),
        ("roll: 0.0D+00 pitch: 0.0D+00 yaw: 0.9D+02", QUARTER_TURN),
        ("SO3.RPY([0.1, 0.2, 0.3], order='xyz')", Rotation.from_euler("XYZ", [0.3, 0.2, 0.1])),
        ("SO3.RPY([0.1, 0.2, 0.3], order='yxz')", Rotation.from_euler("YXZ", [0.3, 0.2, 0.1])),
        ("SO3.RPY([0.1, 0.2, 0.3], order='zyx')", Rotation.from_euler("ZYX", [0.3, 0.2, 0.1])),
        ("R.from_rotvec(np.deg2rad(90) * np.array([0, 0, 1]))", QUARTER_TURN),
        ("Euler angles (3-1-3): 10°, 20°, 30°", Rotation.from_euler("ZXZ", [10, 20, 30], degrees=True)),
        ("# column-major\n0 1 0 -1 0 0 0 0 1", QUARTER_TURN),
        (
            "static_transform_publisher arguments=['--x', '1', '--y', '2', '--z', '3', "
            "'--roll', '0.1', '--pitch', '0.35', '--yaw', '-1.2']",
            Rotation.from_euler("xyz", [0.1, 0.35, -1.2]),
        ),
        ("double a = 0.1, b = -0.25;\nq.setRPY(a, b, 0);", Rotation.from_euler("xy", [0.1, -0.25])),
        ("carla.Transform(carla.Location(-3.5,3.5,1.8),carla.Rotation(yaw=90))", QUARTER_TURN),
        ("Angles in mrad: roll=100 pitch=200 yaw=300", Rotation.from_euler("xyz", [0.1, 0.2, 0.3])),
        ("All values in millidegrees\nroll = 0\npitch = 0\nyaw = 90000", QUARTER_TURN),
        ("x=1 y=2 z=3\nrpy = [0, 0, 90]", QUARTER_TURN),
        ("yaw = 30 ± 0.5°", Rotation.from_euler("z", 30, degrees=True)),
        ("roll=0.1 rad +/- 1° pitch=0 yaw=0", Rotation.from_euler("x", 0.1)),
        ("rpy: [0, 30, 90]  # 1.57 rad", Rotation.from_euler("xyz", [0, 30, 90], degrees=True)),
        ("$VNYPR,+010.071,+000.278,-002.026*60", Rotation.from_euler("ZYX", [10.071, 0.278, -2.026], degrees=True)),
        ("$VNYMR,+090.0,+000.0,+000.0,+1.0,-0.2,+3.0,+0.0,+0.0,-9.8,+0.0,+0.0,+0.1*6A", QUARTER_TURN),
        ("roll=0 pitch=0 yaw=22½°", Rotation.from_euler("z", 22.5, degrees=True)),
    ],
)
def test_a_paste_is_read_as_its_writer_means_it(text, rotation):
    assert apart(parse_rotation(text).quaternion.wxyz, rotation) < 1e-9


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("pitch 10° nose down, heading 045, roll 5°", "nose down"),
        ("pitch down 10°, yaw 30°, roll 0°", "down"),
        ("Bank 15° L, Pitch 5°, HDG 270", "“L”"),
        ("half of 90° about z", "half"),
        ("30° about y in the opposite direction", "opposite"),
        ("Rotate 45 deg about the axis from (1,0,0) to (1,1,0)", "“from”"),
        ("Angles in mrad\nx=1 y=2 z=3\nrpy = [100, 200, 300]", "“mrad”"),
        ("rpy_mrad = [1, 2, 3]", "“rpy_mrad”"),
        ("3-1-2 sequence: yaw 30, roll 10, pitch 20", "ZXY"),
        ("Negated: roll=10 pitch=20 yaw=30", "“Negated”"),
        ("neg_yaw=30 pitch=10 roll=5", "“neg_yaw”"),
        ("Mirrored: w=0.5 x=0.5 y=0.5 z=0.5", "“Mirrored”"),
        ("Reversed: 30° about z", "“Reversed”"),
        ("Extrinsic ZYX\nroll: 10\npitch: 20\nyaw: 30", "“ZYX”"),
        ("Heading: 160 mils, Pitch: 0, Roll: 0", "“mils”"),
        ("rpy = [12, -25, 40]  # ZYZ", "“ZYZ”"),
        ("roll=12 pitch=-25 yaw=40 order=YXZ", "“YXZ”"),
        ("yaw 30 pitch 2 roll 1\nYaw is positive to the west.", "“positive to the west”"),
        ("q = np.array([0.8, 0, 0, 0.6])  # JPL", "“JPL”"),
        ("t,roll,pitch (nose down),yaw\n0,1,2,3", "“nose down”"),
    ],
)
def test_words_that_are_not_used_are_named(text, named):
    assert named in unused_note(parse_rotation(text).notes)


@pytest.mark.parametrize(
    "text",
    [
        "[INFO] [1700000000.123] [imu_node]: Received orientation: 0.8 0 0 0.6",
        "header:\n  frame_id: map\norientation:\n  x: 0\n  y: 0\n  z: 0.6\n  w: 0.8",
        "void f() {\n  tf2::Quaternion goal;\n  goal.setRPY(0, 0, 1);\n  return goal;\n}",
        "Roll:10.00 Pitch:20.00 Yaw:30.00 Temp:25.3",
        "3-2-1 sequence: yaw 30, roll 10, pitch 20",
        "0 0 0.6 0.8  # scalar last",
        "yaw_mrad=3 roll_mrad=1 pitch_mrad=2",
    ],
)
def test_code_names_and_words_that_were_used_bring_no_note(text):
    assert not unused_note(parse_rotation(text).notes)


def test_a_list_that_is_reordered_brings_a_warning():
    assert "another order" in parse_rotation("np.roll([0.6, 0, 0, 0.8], 1)").warning


@pytest.mark.parametrize(
    "text",
    [
        "q0,q1,q2,q3 (scalar)\n0,0,0.70710678,0.70710678\n",
        "# column-major\nm0,m1,m2,m3,m4,m5,m6,m7,m8\n0,1,0,-1,0,0,0,0,1\n",
        "angle_deg,axis_x,axis_y,axis_z\n90,0,0,1\n",
        "# column-major\n0 1 0 -1 0 0 0 0 1\n",
    ],
)
def test_a_header_is_read_as_its_writer_means_it(tmp_path, text):
    assert apart(read(tmp_path, text).wxyz[0], QUARTER_TURN) < 1e-6


@pytest.mark.parametrize(
    ("header", "yaw"),
    [
        ("roll,pitch,yaw (0.1 deg)", 20),
        ("roll,pitch,yaw [gon]", 2 / 0.9),
        ("roll,pitch,yaw (arcsec)", 7200),
        ("roll,pitch,yaw (urad)", 34906.585),
        ("# units: degrees\nroll,pitch,yaw", 2),
        ("# angles in centidegrees\nroll,pitch,yaw", 200),
        ("# latitude units: degrees\nroll,pitch,yaw", 0.034906585),
    ],
)
def test_a_files_unit_is_applied(tmp_path, header, yaw):
    log = read(tmp_path, f"{header}\n0,0,{yaw}\n0,0,{yaw}\n")
    assert apart(log.wxyz[0], Rotation.from_euler("z", 2, degrees=True)) < 1e-6


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("# Euler order: ZXY\nroll,pitch,yaw\n10,20,30\n", "ZXY"),
        ("# yaw is clockwise from north\nroll,pitch,yaw\n10,20,30\n", "“clockwise from north”"),
        ("# JPL\nqx,qy,qz,qw\n0,0,0.6,0.8\n", "“JPL”"),
        ("# world to camera\nqx,qy,qz,qw\n0,0,0.6,0.8\n", "inverse"),
        ("neg_roll,pitch,yaw\n10,20,30\n", "“neg_roll”"),
        ("qw,qx,qy,qz,gt_roll,gt_pitch,gt_yaw\n0.8,0,0,0.6,10,20,30\n", "gt_roll, gt_pitch, gt_yaw hold another"),
        ("qw,qx,qy,qz,roll,pitch,yaw\n1,0,0,0,1,2,3\n1,0,0,0,2,4,6\n1,0,0,0,3,6,9\n", "never change"),
        ("roll,pitch,yaw,r11,r12,r13,r21,r22,r23,r31,r32,r33\n0,0,90,0,1,0,-1,0,0,0,0,1\n", "is the inverse of"),
        ("DesRoll,Roll,DesPitch,Pitch,DesYaw,Yaw\n1,2,3,4,5,60\n", "DesRoll, DesPitch, DesYaw were taken for"),
        ("roll,pitch,-yaw\n10,20,30\n", "minus sign"),
        ("roll,pitch,yaw\n1000,2000,3000\n", "two whole turns"),
    ],
)
def test_what_a_file_says_and_is_not_applied_is_noted(tmp_path, text, named):
    assert named in " ".join(read(tmp_path, text).notes)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("KDL::Rotation r = KDL::Rotation::RPY(0.3, 0, 0);\nr.DoRotZ(0.5);", "r.DoRotZ"),
        ("glm::quat q(0.8f, 0.6f, 0.0f, 0.0f);\nauto r = glm::rotate(q, 0.5f, glm::vec3(0,1,0));", "glm::rotate"),
        ("new Rotation3d(0, 0.3, 0).times(2);", "times"),
        ("new Rotation3d(0, 0.3, 0).unaryMinus();", "inverse"),
        ("AngleAxisd(0.5, Vector3d::UnitX()) * mount * AngleAxisd(0.2, Vector3d::UnitZ())", "“mount”"),
        ("rotx(10) * bend(5) * rotz(20)", "“bend”"),
    ],
)
def test_a_further_turn_that_is_not_applied_is_named(text, named):
    assert named in " ".join(parse_rotation(text).notes)


@pytest.mark.parametrize(
    "text",
    [
        "/* new Rotation3d(0.5, 0, 0) */ new Rotation3d(0, 0.2, 0)",
        "new Rotation3d(0, 0.2, 0) /* .rotateBy(new Rotation3d(0.5, 0, 0)) */",
    ],
)
def test_a_rotation_in_a_block_comment_is_passed_over(text):
    result = parse_rotation(text)
    assert apart(result.quaternion.wxyz, Rotation.from_euler("y", 0.2)) < 1e-9
    assert "rotateBy" not in " ".join(result.notes)


@pytest.mark.parametrize("axis", ["Vector3.Cross(Vector3.up, Vector3.right)", "arm.TransformDirection(Vector3.up)"])
def test_an_axis_that_a_function_works_out_is_refused(axis):
    with pytest.raises(RotationError, match="is not known"):
        parse_rotation(f"Quaternion.AngleAxis(45f, {axis})")


@pytest.mark.parametrize(
    ("first", "second", "delimiter"),
    [
        ("t qw qx qy qz", "t qx qy qz qw", ","),
        ("t qw qx qy qz", "t qx qy qz qw", " "),
        ("#t qw qx qy qz", "#t qx qy qz qw", ";"),
        ("t roll_deg pitch_deg yaw_deg temp", "t roll_rad pitch_rad yaw_rad temp", " "),
    ],
)
def test_a_joined_log_ends_where_its_titles_change(tmp_path, first, second, delimiter):
    rows = "0.1 0.8 0.0 0.0 0.6\n0.2 0.6 0.0 0.0 0.8\n"
    log = read(tmp_path, f"{first}\n{rows}{second}\n{rows}".replace(" ", delimiter))
    assert len(log.wxyz) == 2
    assert "The titles change at line 4" in " ".join(log.notes)
    assert len(read(tmp_path, f"{first}\n{rows}{first}\n{rows}".replace(" ", delimiter)).wxyz) == 4


def test_a_sentence_with_a_wrong_checksum_is_skipped(tmp_path):
    whole = "$VNYPR,+010.071,+000.278,-002.026*60\n"
    log = read(tmp_path, 3 * whole + whole.replace("+010", "+10") + whole[3:])
    assert (len(log.wxyz), log.skipped) == (3, 2)
    assert "lines 4, 5" in " ".join(log.notes)


def test_variables_that_go_into_a_call_which_cannot_be_read_bring_a_warning():
    text = "hdg = 215; decl = -3.5;\neul = deg2rad([hdg+decl -4 12]);\nq = eul2quat(eul)"
    assert "eul2quat" in parse_rotation(text).warning


@pytest.mark.parametrize(("own_time", "step"), [("", 0.05), ("time_s: {}, ", 1)])
def test_a_serial_monitors_times_are_used_unless_the_device_prints_its_own(tmp_path, own_time, step):
    lines = [f"12:01:07.{100 + 50 * i} -> {own_time.format(i)}Yaw: {20 * i}, Pitch: 1, Roll: 2\n" for i in range(5)]
    log = read(tmp_path, "".join(["12:01:06.000 -> Starting\n", *lines]))
    assert log.times - log.times[0] == pytest.approx([step * i for i in range(5)])


def test_an_address_in_a_devices_name_is_no_labelled_number(tmp_path):
    names = ["IMU(e1:4a:20:f1:9c:d1:01)", "IMU(f7:02:3b:aa:10:e5:5e)"]
    rows = [f"2026-10-02T07:48:4{i}\t{name}\t0\t0\t{20 * i}\n" for i in range(6) for name in names]
    assert list(read(tmp_path, "".join(["time\tDeviceName\troll\tpitch\tyaw\n", *rows])).tracks) == names


@pytest.mark.parametrize("angle", ["-pi/2 - tilt", "-pi/2 - radians(tilt)", "tilt - 0.5", "1 - tilt*pi/180"])
@pytest.mark.parametrize("template", ['<origin xyz="0 0 1" rpy="${ANGLE} 0 1"/>', "rpy: [0.5, (ANGLE), 1]"])
def test_a_difference_with_an_unknown_name_is_refused(template, angle):
    with pytest.raises(RotationError, match=r"tilt|radians"):
        parse_rotation(template.replace("ANGLE", angle))


def test_a_name_with_a_signed_number_after_it_is_no_label():
    with pytest.raises(RotationError, match="heading"):
        parse_rotation("yaw = heading-90")


@pytest.mark.parametrize(
    "text",
    [
        "wind.transform.rotation = Quaternion.LookRotation(new Vector3(1f, 0f, 0.35f));",
        "transform.rotation = Quaternion.FromToRotation(Vector3.up, new Vector3(1f, 0f, 0.35f));",
    ],
)
def test_a_direction_is_not_taken_for_angles(text):
    with pytest.raises(RotationError, match="from directions"):
        parse_rotation(text)


@pytest.mark.parametrize(("offset", "is_noted"), [(40, True), (0, False)])
def test_rows_that_alternate_between_two_bodies_are_noted(tmp_path, offset, is_noted):
    rows = [f"0,0,{10 + index + offset * (index % 2)}\n" for index in range(12)]
    assert ("take turns" in " ".join(read(tmp_path, "".join(["roll,pitch,yaw\n", *rows])).notes)) == is_noted


def test_a_list_called_ypr_says_which_axes_were_taken():
    assert "about the world’s x, y and z" in " ".join(parse_rotation("ypr\t-42.00\t-15.00\t-25.00").notes)

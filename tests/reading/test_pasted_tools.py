"""Every row of the table of tools, and every way of writing in it, against SciPy."""

import json
import math
import tomllib
from importlib import resources

import pytest
from scipy.spatial.transform import Rotation

from quatviz import RotationError, parse_rotation
from quatviz.reading.meaning import tools
from quatviz.reading.paste import tool_calls
from quatviz.reading.paste.labelled_numbers import LabelledRow
from tests.rotations import apart

A, B, C = 0.21, -0.44, 2.35
Q = Rotation.from_quat((0.1, -0.5, 0.7, 0.5))
TURN = Rotation.from_rotvec((0, 0.6 * C, 0.8 * C))
VECTOR = Rotation.from_rotvec((A, B, C))
TEXTS = {
    "WXYZ": "0.5, 0.1, -0.5, 0.7",
    "XYZW": "0.1, -0.5, 0.7, 0.5",
    "wxyz_": "0.5 0.1 -0.5 0.7",
    "xyzw_": "0.1 -0.5 0.7 0.5",
    "ABC": "0.21, -0.44, 2.35",
    "abc_": "0.21 -0.44 2.35",
    "DEG": "12, -25, 40",
    "AXIS": "0, 0.6, 0.8",
    "ROWS": "-0.48, -0.8, -0.36, 0.6, 0, -0.8, 0.64, -0.6, 0.48",
    "COLUMNS": "(-0.48, 0.6, 0.64), (-0.8, 0, -0.6), (-0.36, -0.8, 0.48)",
    "SIXTEEN": "-0.48, 0.6, 0.64, 0, -0.8, 0, -0.6, 0, -0.36, -0.8, 0.48, 0, 0, 0, 0, 1",
}


def rad(axes, *angles):
    """As SciPy spells them: capitals are intrinsic."""
    return Rotation.from_euler(axes, angles[0] if len(axes) == 1 else angles or (A, B, C))


def deg(axes, *angles):
    return rad(axes, *map(math.radians, angles or (12, -25, 40)))


RPY, YPR, UNITY, UNREAL = rad("xyz"), rad("ZYX"), deg("zxy", 40, 12, -25), deg("xyz", -40, -12, -25)
YXZ, ZXY = rad("YXZ", B, A, C), rad("ZXY", C, A, B)
ITK_FILE = "#Transform 0\nTransform: Euler3DTransform_double_3_3\nParameters: <abc_> 1 2 3\nFixedParameters: "
EXAMPLES = {
    "ros": [
        ("tf2::Quaternion q(<XYZW>);", Q),
        ("- Rotation: in Quaternion [<XYZW>]", Q),
        ("Pose(Point(1, 2, 3), Quaternion(<XYZW>))", Q),
        ("q.setRPY(<ABC>);", RPY),
        ("quaternion_from_euler(<ABC>, axes='rzyx')", YPR),
        ("tf2::Quaternion q; q.setEuler(<ABC>);", rad("YXZ")),
        ("m.setEulerYPR(<ABC>)", YPR),
        ("tf::createQuaternionMsgFromYaw(M_PI_2)", deg("z", 90)),
        ("quaternion_about_axis(2.35, (<AXIS>))", TURN),
        ("tf::Matrix3x3 m(<ROWS>);", Q),
        ('<node pkg="tf" type="static_transform_publisher" name="a2b" args="1 2 3 <abc_> /a /b 100"/>', YPR),
        ("executable='static_transform_publisher', arguments=['1', '2', '3', '.1', '-.5', '.7', '.5', 'a', 'b']", Q),
        ('<node type="static_transform_publisher" args="1 2 3 <xyzw_> $(arg from) $(arg to) 50"/>', Q),
        ("x: 1.5\ny: 2\ntheta: 2.35", rad("z", C)),
        ("rosrun gazebo_ros spawn_model -x 1 -y 2 -z 3 -R 0.21 -P -0.44 -Y 2.35", RPY),
    ],
    "rviz": [("[rviz2]: Setting goal: Frame:map, Position(1, 2, 0), Orientation(<XYZW>) = Angle: 0.5", Q)],
    "urdf": [
        ('<joint name="j1"><origin rpy="<abc_>" xyz="1 2 3"/><axis xyz="0 0 1"/><limit effort="9"/>', RPY),
        ("xyz: [1, 2, 3]\nrpy: [<ABC>]", RPY),
        ("xyz: [1, 2, 3]\nrpy: [<DEG>]", deg("xyz")),
        ('rpy="<abc_>"', RPY),
    ],
    "gazebo": [
        ('<pose degrees="true" relative_to="base">1 2 3 12 -25 40</pose>', deg("xyz")),
        ('<pose rotation_format="quat_xyzw">1 2 3 <xyzw_></pose>', Q),
        ("gz::math::Pose3d(1, 2, 3, <WXYZ>)", Q),
    ],
    "kdl": [
        ("KDL::Rotation::Quaternion(<XYZW>)", Q),
        ("PyKDL.Frame(PyKDL.Rotation.RPY(<ABC>), PyKDL.Vector(1, 2, 3))", RPY),
        ("KDL::Rotation::EulerZYZ(<ABC>)", rad("ZYZ")),
    ],
    "pybullet": [
        ("p.getQuaternionFromEuler([<ABC>])", RPY),
        ("p.getEulerFromQuaternion((<XYZW>))", Q),
        ("p.loadURDF('r2d2.urdf', [0, 0, 1], [<XYZW>])", Q),
    ],
    "mujoco": [
        ('<geom size="1 0 0" rgba="0 0 0 1" quat="<wxyz_>"/>', Q),
        ('<body pos="1 2 3" euler="12 -25 40">', deg("XYZ")),
        ('<compiler angle="radian" eulerseq="XYZ"/><body euler="<abc_>"/>', RPY),
        ('<site axisangle="0 0 1 30"/>', deg("z", 30)),
        ('<camera pos="1 2 3" xyaxes="-0.96 1.2 1.28 -1.28 0.6 0.04"/>', Q),
        ("qpos = [1, 2, 3, <WXYZ>]", Q),
    ],
    "isaac-lab": [("AssetBaseCfg.InitialStateCfg(pos=(0, 0, 1), rot=(<WXYZ>))", Q)],
    "isaac": [("euler_angles_to_quat(np.array([<DEG>]), degrees=True)", deg("xyz")), ("gymapi.Quat(<XYZW>)", Q)],
    "drake": [("RigidTransform(RollPitchYaw(<ABC>), [1, 2, 3])", RPY), ("R.MakeYRotation(2.35)", rad("y", C))],
    "pinocchio": [("pin.rpy.rpyToMatrix(<ABC>)", RPY), ("pin.XYZQUATToSE3([1, 2, 3, <XYZW>])", Q)],
    "wpilib": [("new Rotation3d(<ABC>)", RPY), ("new Rotation3d(new Quaternion(<WXYZ>))", Q)],
    "minecraft": [
        ("{left_rotation:[0.1f,-0.5f,0.7f,0.5f],right_rotation:[0f,0f,0f,1f]}", Q),
        ("type=RIGHT_ROTATION;value=<XYZW>", Q),
    ],
    "habitat": [('"start_position": [1, 2, 3], "start_rotation": [<XYZW>]', Q)],
    "core-motion": [("CMAttitude Pitch: 12, Roll: -25, Yaw: 40", deg("ZXY", 40, 12, -25))],
    "realsense": [
        ("depth_to_color\nrotation: [-0.48, 0.6, 0.64, -0.8, 0, -0.6, -0.36, -0.8, 0.48]\ntranslation: [1, 2, 3]", Q),
        ("realsense Rotation Matrix: <ROWS>", Q),
        ("realsense rotation: [[-0.48, -0.8, -0.36], [0.6, 0, -0.8], [0.64, -0.6, 0.48]]", Q),
    ],
    "itk": [
        ("Versor: [ <XYZW> ]", Q),
        ("{'Euler3DTransform_float_3_3': [<ABC>, 1, 2, 3]}", ZXY),
        (ITK_FILE + "0 0 0 1", RPY),
        (ITK_FILE + "0 0 1 0", ZXY),
        (ITK_FILE + "1 1 1", ZXY),
        (ITK_FILE + "5 5 5 1", RPY),
        ("sitk.Euler3DTransform((0, 0, 1), <ABC>)", ZXY),
        ("sitk.Euler3DTransform([4, 5, 6], <ABC>, [1, 2, 3])", ZXY),
        ("t = sitk.Euler3DTransform(centre, <ABC>)", ZXY),
        ("t = sitk.Euler3DTransform(centre, <ABC>, (1, 2, 3))", ZXY),
        ("t = sitk.Euler3DTransform((0, 0, 0), <ABC>)\nt.SetComputeZYX(True)", RPY),
        ("t = sitk.Euler3DTransform((0, 0, 0), <ABC>)\nt.SetComputeZYX(False)", ZXY),
        ("t = sitk.Euler3DTransform()\nt.ComputeZYXOn()\nt.SetRotation(<ABC>)", RPY),
        ("t = sitk.Euler3DTransform()\nt.SetParameters((<ABC>, 1, 2, 3))", ZXY),
    ],
    "qt": [
        ("QQuaternion::fromEulerAngles(<DEG>)", UNITY),
        ("QQuaternion::fromAxisAndAngle(0, 1, 0, 3)", deg("y", 3)),
        ("QQuaternion(<WXYZ>)", Q),
    ],
    "vtk": [("actor.RotateWXYZ(30, 1, 0, 0)", deg("x", 30)), ("t = vtk.vtkTransform(); t.RotateZ(3)", deg("z", 3))],
    "osg-ogre": [
        ("osg::Quat(0.02, osg::Vec3(0, 1, 0))", rad("y", 0.02)),
        ("put(Ogre::Vector3(1, 2, 3), Ogre::Quaternion(Ogre::Degree(30), Ogre::Vector3::UNIT_Z))", deg("z", 30)),
        ("Quaternion(2.35, Vector3(<AXIS>))", TURN),
        ("osg::Quat(<XYZW>)", Q),
    ],
    "panda3d": [("node.setHpr(<DEG>)", deg("ZXY"))],
    "fbx": [
        (
            'P: "Lcl Translation", "Lcl Translation", "", "A",1,2,3\n'
            'P: "Lcl Rotation", "Lcl Rotation", "", "A",12,-25,40',
            deg("xyz"),
        )
    ],
    "freecad": [
        ("App.Placement(App.Vector(1, 2, 3), App.Rotation(<DEG>), App.Vector(0, 0, 0))", deg("ZYX")),
        ("FreeCAD.Rotation(FreeCAD.Vector(0, 2, 0), 3)", deg("y", 3)),
        ("App.Rotation(<XYZW>)", Q),
    ],
    "openscad": [
        ("rotate(a=30, v=[0, 0, 1]) part();", deg("z", 30)),
        ("translate([1, 2, 3]) rotate([<DEG>]) cube(4);", deg("xyz")),
    ],
    "pymol": [("set_view (<COLUMNS>, 0, 0, -50, 1, 2, 3, 40, 100, -20)", Q)],
    "textbook": [("R_y(30°)", deg("y", 30))],
    "webots": [
        ('orientation="0 0.6 0.8 2.35"', TURN),
        ("translation 1 2 3\nrotation 0 0.6 0.8 2.35", TURN),
        ("Solid {\n  rotation 0 1 0 0\n}", Rotation.identity()),
        ('<Transform DEF="a" rotation="0 0.6 0.8 2.35">', TURN),
    ],
    "kuka": [
        ("DECL E6POS XP1={X 1,Y 2,Z 3,A 12.0,B -25.0,C 40.0,S 6,T 27,E1 0.0}", deg("ZYX")),
        ("A: 12 B: -25 C: 40", deg("ZYX")),
    ],
    "fanuc": [("x: 1 y: 0 z: 0 w: 12 p: -25 r: 40", deg("xyz")), ("W 12 P -25 R 40", deg("xyz"))],
    "yaskawa": [("Motoman X 1 Y 2 Z 3 Rx 12 Ry -25 Rz 40", deg("xyz"))],
    "universal-robots": [
        ("actual_TCP_pose_3,actual_TCP_pose_4,actual_TCP_pose_5\n<ABC>", VECTOR),
        ("movel(p[0.1, 0.2, 0.3, <ABC>], a=1.2, v=0.25)", VECTOR),
        ("actual_TCP_pose: [0.1, 0.2, 0.3, <ABC>]", VECTOR),
        ("UR5 X 1 Y 2 Z 3 RX 0.21 RY -0.44 RZ 2.35", VECTOR),
    ],
    "abb": [
        ("CONST robtarget p10:=[[5,6,7],[<WXYZ>],[-1,0,0,0],[9E9,9E9,9E9,9E9,9E9,9E9]];", Q),
        ("p.rot := OrientZYX(<DEG>);", deg("ZYX")),
    ],
    "mavlink": [
        ("ATTITUDE_QUATERNION {time_boot_ms : 5, q1 : 0.5, q2 : 0.1, q3 : -0.5, q4 : 0.7, rollspeed : 0.1}", Q),
        ("Attitude:pitch=-0.44,yaw=2.35,roll=0.21", RPY),
    ],
    "px4": [
        ("ros2 topic echo\ntimestamp_sample: 5\nq:\n- 0.5\n- 0.1\n- -0.5\n- 0.7\ndelta_q_reset:\n- 1\n- 0\n- 0\n- 0", Q)
    ],
    "ardupilot": [("ATT {DesRoll : 0, Roll : 1, DesPitch : 0, Pitch : 2, DesYaw : 0, Yaw : 3}", deg("xyz", 1, 2, 3))],
    "airsim": [("airsim.to_quaternion(<ABC>)", rad("xyz", B, A, C)), ("airsim.Quaternionr(<XYZW>)", Q)],
    "mpu6050": [("DMP ready!\nypr\t12\t-25\t40", deg("ZYX", -12, 25, 40))],
    "bno055": [("BNO055 Quaternion: (<WXYZ>)", Q)],
    "android": [("Pose.makeRotation(<XYZW>)", Q), ("TYPE_ROTATION_VECTOR values: [<XYZW>, -1.0]", Q)],
    "scipy": [
        ("R.from_quat([<XYZW>])", Q),
        ("print(R.from_euler('zyx', [<ABC>]).as_euler('XYZ', degrees=True))", rad("zyx")),
        ("R.from_euler('ZXZ', [<DEG>], True)", deg("ZXZ")),
        ("R.from_rotvec([<ABC>])", VECTOR),
        ("R.from_matrix(np.array([<ROWS>]).reshape(3, 3))", Q),
    ],
    "numpy-quaternion": [
        ("np.quaternion(<WXYZ>)", Q),
        ("quaternion.from_euler_angles(<ABC>)", rad("ZYZ")),
        ("quaternion.from_rotation_vector([<ABC>])", VECTOR),
    ],
    "transforms3d": [("euler2quat(<ABC>, 'rxyz')", rad("XYZ")), ("axangle2quat([<AXIS>], 2.35)", TURN)],
    "pytransform3d": [
        ("pr.matrix_from_quaternion([<WXYZ>])", Q),
        ("pr.matrix_from_axis_angle([<AXIS>, 2.35])", TURN),
        ("pt.transform_from_pq([1, 2, 3, <WXYZ>])", Q),
    ],
    "pyquaternion": [("pyquaternion.Quaternion(axis=[<AXIS>], angle=2.35)", TURN)],
    "pytorch3d": [
        ("euler_angles_to_matrix(torch.tensor([<ABC>]), 'XYZ')", rad("XYZ")),
        ("axis_angle_to_matrix(torch.tensor([<ABC>]))", VECTOR),
    ],
    "spatialmath": [
        ("SO3.RPY([<DEG>], unit='deg')", deg("xyz")),
        ("SO3.Eul(<ABC>)", rad("ZYZ")),
        ("SE3.Rx(2.35)", rad("x", C)),
    ],
    "eigen": [
        ("Eigen::Quaternion<double> q(<WXYZ>);", Q),
        ("Quaterniond q(Vector4d(<XYZW>));", Q),
        ("q.coeffs() << <XYZW>;", Q),
        ("AngleAxisd(0.21, Vector3d::UnitZ()) * AngleAxisd(-0.44, Vector3d::UnitY())", rad("ZY", A, B)),
    ],
    "gtsam": [
        ("gtsam.Rot3.Quaternion(<WXYZ>)", Q),
        ("Rot3::RzRyRx(<ABC>)", RPY),
        ("Pose3(Rot3::Ypr(<ABC>), Point3(1, 2, 3))", YPR),
        ("Rot3.Expmap([<ABC>])", VECTOR),
    ],
    "sophus": [("Sophus::SO3d::exp(Eigen::Vector3d(<ABC>))", VECTOR), ("SO3d::rotX(2.35)", rad("x", C))],
    "ceres": [("double q[4] = {<WXYZ>}; ceres::QuaternionToRotation(q, R);", Q)],
    "open3d": [
        ("mesh.get_rotation_matrix_from_xyz((<ABC>))", rad("XYZ")),
        ("get_rotation_matrix_from_axis_angle([<ABC>])", VECTOR),
        ("get_rotation_matrix_from_quaternion([<WXYZ>])", Q),
    ],
    "opencv": [("rvec: [[0.21]\n [-0.44]\n [2.35]]\ntvec: [[1]\n [2]\n [3]]", VECTOR)],
    "matlab": [
        ("C = angle2dcm(<ABC>);", YPR),
        ("C = quat2dcm([<wxyz_>]);", Q),
        ("eul2quat([<abc_>])", YPR),
        ("quat2eul([<wxyz_>], 'XYZ')", Q),
        ("axang2rotm([0 0.6 0.8 2.35])", TURN),
        ('quaternion([<DEG>], "eulerd", "ZYX", "frame")', deg("ZYX")),
        ("quaternion([<ABC>], 'euler', 'ZYX', 'point')", rad("zyx")),
        ("quaternion([<ABC>], 'rotvec')", VECTOR),
        ("roty(30)", deg("y", 30)),
        ("a = rotm2axang(R)\na = 1×4\n0 0.6 0.8 2.35", TURN),
    ],
    "julia": [("RotXYZ(<ABC>)", rad("XYZ")), ("QuatRotation(<WXYZ>)", Q), ("RotationVec(<ABC>)", VECTOR)],
    "nalgebra": [
        ("UnitQuaternion::from_quaternion(Quaternion::new(<WXYZ>))", Q),
        ("UnitQuaternion::from_euler_angles(<ABC>)", RPY),
        ("UnitQuaternion::from_scaled_axis(Vector3::new(<ABC>))", VECTOR),
    ],
    "unity": [
        ("transform.Rotate(Vector3.left, 30);", deg("x", -30)),
        ("Instantiate(a, new Vector3(1, 2, 3), Quaternion.Euler (new Vector3 (<DEG>)));", UNITY),
        ("In Unity: Position X 1 Y 2 Z 3 Rotation X 12 Y -25 Z 40 Scale X 1 Y 1 Z 1", UNITY),
        ("Quaternion.AngleAxis(30f, -Vector3.forward)", deg("z", -30)),
    ],
    "unity-mathematics": [
        ("new quaternion(0.1f, -0.5f, 0.7f, 0.5f)", Q),
        ("quaternion.EulerXYZ(<ABC>)", RPY),
        ("quaternion.RotateY(math.radians(30))", deg("y", 30)),
    ],
    "unreal": [
        ("FRotator(12.f, -25.f, 40.f)", UNREAL),
        ("unreal.Rotator(40, 12, -25)", UNREAL),
        ("FQuat(<XYZW>)", Q),
        ("Translation: X=1 Y=2 Z=3 Rotation: P=12.0 Y=-25.0 R=40.0 Scale X=1 Y=1 Z=1", UNREAL),
        ("(Pitch=12.0,Yaw=-25.0,Roll=40.0)", UNREAL),
        ("(Rotation=(X=0.1,Y=-0.5,Z=0.7,W=0.5),Translation=(X=1.0,Y=2.0,Z=3.0))", Q),
    ],
    "carla": [
        ("carla.Rotation(<DEG>)", UNREAL),
        ("Rotation(pitch=12, yaw=-25, roll=40)", UNREAL),
        ("carla.Transform(carla.Location(x=1, z=2), carla.Rotation(pitch=-15))", deg("y", 15)),
    ],
    "godot": [
        ("door.rotate_y(deg_to_rad(30.0))", deg("y", 30)),
        ("transform = Transform( <ROWS>, 1, 2, 3 )", Q),
        ("var q = Quat(<XYZW>)", Q),
        ("Basis(<ROWS>)", Q),
        ("Basis(<COLUMNS>)", Q),
        ("Quaternion(Vector3.FORWARD, deg_to_rad(30))", deg("z", -30)),
        ("Basis.from_euler(Vector3(<ABC>))", YXZ),
        ('[node name="A" type="Node3D"]\nrotation = Vector3(<ABC>)', YXZ),
        ("rotation_degrees = Vector3(<DEG>)", UNITY),
        ("bones/3/rotation = Quaternion(<XYZW>)", Q),
    ],
    "glam": [
        ("Quat::from_xyzw(<XYZW>)", Q),
        ("Quat(<XYZW>)", Q),
        ("Transform { translation: Vec3(1.0, 2.0, 3.0), rotation: Quat(<XYZW>), scale: Vec3(1.0, 1.0, 1.0) }", Q),
        ("Quat::from_euler(EulerRot::YXZ, <ABC>)", rad("YXZ")),
        ("Quat::from_rotation_x(-std::f32::consts::FRAC_PI_2)", deg("x", -90)),
        ("Quat::from_axis_angle(Vec3::NEG_Y, 30_f32.to_radians())", deg("y", -30)),
        ("Mat4::from_cols_array(&[<SIXTEEN>])", Q),
    ],
    "three": [
        ("lid.rotation.y = Math.PI / 6;", deg("y", 30)),
        ("lid.rotation.z = -Math.PI / 4;\nlid.rotation.x = Math.PI / 6;", deg("XYZ", 30, 0, -45)),
        ("mesh.quaternion.set(<XYZW>)", Q),
        ("mesh.rotation.set(<ABC>)", rad("XYZ")),
        ("new Euler(<ABC>, 'YXZ')", YXZ),
        ('Euler {isEuler: true, _x: 0.21, _y: -0.44, _z: 2.35, _order: "YXZ"}', YXZ),
        ("q.setFromAxisAngle(new Vector3(<AXIS>), 2.35)", TURN),
        ("m.makeRotationX(Math.PI / 2)", deg("x", 90)),
        ("m.set(<ROWS>)", Q),
        ("elements: [<SIXTEEN>]", Q),
    ],
    "a-frame": [('<a-box position="1 2 3" rotation="12 -25 40"></a-box>', UNITY)],
    "babylon": [
        ("BABYLON.Quaternion.RotationYawPitchRoll(<ABC>)", rad("YXZ")),
        ("box.rotation = new BABYLON.Vector3(<ABC>);", YXZ),
        ("Quaternion.RotationAxis(BABYLON.Axis.Y, 2.35)", rad("y", C)),
    ],
    "gl-matrix": [
        ("quat.fromValues(<XYZW>)", Q),
        ("quat.fromEuler(out, <DEG>)", deg("xyz")),
        ("quat.setAxisAngle(out, [<AXIS>], 2.35)", TURN),
        ("mat4.fromValues(<SIXTEEN>)", Q),
    ],
    "cesium": [
        ("new Cesium.HeadingPitchRoll(<ABC>)", rad("ZYX", -A, -B, C)),
        ("HeadingPitchRoll.fromDegrees(<DEG>)", deg("ZYX", -12, 25, 40)),
    ],
    "gltf": [('{"mesh": 0, "rotation": [<XYZW>]}', Q), ('{"mesh": 0, "matrix": [<SIXTEEN>]}', Q)],
    "glm": [
        ("glm::quat q(<WXYZ>);", Q),
        ("glm::quat(glm::vec3(<ABC>))", RPY),
        ("glm::rotate(model, 2.35f, glm::vec3(<AXIS>))", TURN),
        ("glm::rotate(glm::mat4(1.0f), 2.35f, glm::vec3(<AXIS>))", TURN),
        ("rotate(mat4(1), 2.35, vec3(<AXIS>))", TURN),
        ("glm::rotate(glm::quat(1, 0, 0, 0), 2.35f, glm::vec3(<AXIS>))", TURN),
        ("float angle = 2.35f;\nglm::vec3 axis(<AXIS>);\nm = glm::rotate(mat4(1), angle, axis);", TURN),
        ("m = glm::mat4(1);\nm = glm::translate(m, vec3(1, 2, 3));\nm = glm::rotate(m, 2.35, vec3(<AXIS>));", TURN),
        ("mat3x3(<COLUMNS>)", Q),
    ],
    "opengl": [
        ("glRotated(30, 0, 1, 0);", deg("y", 30)),
        ("transform: rotate3d(0, 1, 0, 30deg);", deg("y", 30)),
        ("transform: translateX(5px) rotateZ(-30deg);", deg("z", -30)),
        ("mesh.rotateY(2.35)", rad("y", C)),
        ("matrix3d(<SIXTEEN>)", Q),
    ],
    "blender": [
        ("Euler((<ABC>), 'ZXY')", rad("zxy", C, A, B)),
        ("obj.rotation_euler = (radians(12), radians(-25), radians(40))", deg("xyz")),
        ("obj.rotation_axis_angle = (2.35, <AXIS>)", TURN),
        ("Matrix.Rotation(radians(30), 4, 'X')", deg("x", 30)),
    ],
    "maya": [
        ("om.MQuaternion(<XYZW>)", Q),
        ("translateX 1 rotateX 12 rotateY -25 rotateZ 40", deg("xyz")),
        ('setAttr ".t" -type "double3" 1 2 3 ;\nsetAttr ".r" -type "double3" 12 -25 40 ;', deg("xyz")),
    ],
    "usd": [
        ("quatf xformOp:orient = (<WXYZ>)", Q),
        ("float3 xformOp:rotateZYX = (<DEG>)", deg("XYZ")),
        ("float xformOp:rotateX = 30", deg("x", 30)),
        ("Gf.Rotation(Gf.Vec3d(0, 0, 1), 30)", deg("z", 30)),
        ("Gf.Matrix4d(<SIXTEEN>)", Q),
    ],
    "directx": [("XMQuaternionRotationRollPitchYaw(<ABC>)", YXZ), ("XMMatrixRotationY(XM_PIDIV2)", deg("y", 90))],
    "dotnet": [
        ("new Quaternion(<XYZW>)", Q),
        ("Quaternion.CreateFromYawPitchRoll(<ABC>)", rad("YXZ")),
        ("Quaternion.CreateFromAxisAngle(Vector3.UnitY, 2.35f)", rad("y", C)),
        ("Matrix4x4.CreateRotationZ(2.35f)", rad("z", C)),
    ],
    "joml": [("new Quaternionf(<XYZW>)", Q), ("new Quaternionf().rotationXYZ(<ABC>)", rad("XYZ"))],
    "roblox": [
        ("CFrame.new(1, 2, 3) * CFrame.Angles(math.rad(12), math.rad(-25), math.rad(40))", deg("XYZ")),
        ("CFrame.fromOrientation(<ABC>)", YXZ),
        ("CFrame.new(1, 2, 3, <XYZW>)", Q),
        ("CFrame.new(1, 2, 3, <ROWS>)", Q),
    ],
    "apple": [
        ("simd_float3x3(<COLUMNS>)", Q),
        ("SCNQuaternion(<XYZW>)", Q),
        ("node.rotation = SCNVector4(x: 0, y: 0.6, z: 0.8, w: 2.35)", TURN),
        ("node.orientation = SCNVector4(<XYZW>)", Q),
        ("SCNMatrix4MakeRotation(2.35, <AXIS>)", TURN),
        ("simd_quatf(ix: 0.1, iy: -0.5, iz: 0.7, r: 0.5)", Q),
        ("simd_quatf(angle: .pi / 2, axis: SIMD3<Float>(0, 1, 0))", deg("y", 90)),
    ],
    "sofa": [('<OglViewport cameraOrientation="<xyzw_>"/>', Q)],
    "android-angles": [("Azimuth: 40 Pitch: 12 Roll: -25", deg("ZXY", -40, -12, -25))],
    "collada": [('<rotate sid="turn">0 0.6 0.8 30</rotate>', Rotation.from_rotvec((0, 18, 24), degrees=True))],
    "device-orientation": [("{absolute: false, alpha: 12, beta: -25, gamma: 40}", deg("ZXY"))],
    "opensim": [
        ("<orientation_in_parent><abc_></orientation_in_parent>", rad("XYZ")),
        ("inDegrees=yes\npelvis_tilt,pelvis_list,pelvis_rotation\n<ABC>", deg("ZXY", A, B, C)),
        ("pelvis_tilt,pelvis_list,pelvis_rotation\n<DEG>", deg("ZXY")),
    ],
    "xsens": [("PacketCounter,Roll,Pitch,Yaw\n7,0.79,0,1.57", deg("xyz", 0.79, 0, 1.57))],
    "motive": [("Rotation Type,YXZ\n,Rotation,Rotation,Rotation\nFrame,X,Y,Z\n1,<DEG>", deg("YXZ", -25, 12, 40))],
    "qualisys": [("BODY_NAMES,Wand\nRoll,Pitch,Yaw\n<DEG>", deg("XYZ"))],
    "vicon": [
        ("Frame,Sub Frame,RX,RY,RZ\n1,0,<ABC>", VECTOR),
        (",,Global Angle (Euler) Wand,,\nFrame,Sub Frame,RX,RY,RZ\n1,0,<DEG>", deg("XYZ")),
    ],
    "openface": [("confidence,pose_Rx,pose_Ry,pose_Rz\n1,<DEG>", deg("XYZ"))],
    "relion": [("rlnAngleRot,rlnAngleTilt,rlnAnglePsi\n<DEG>", deg("ZYZ"))],
    "nuscenes": [('{"token": "ab", "rotation": [<WXYZ>]}', Q)],
    "opensfm": [("shots.rotation[0],shots.rotation[1],shots.rotation[2]\n<ABC>", VECTOR)],
    "record3d": [('{"frameTimestamps": [], "quat": [<XYZW>]}', Q)],
    "openxr": [("XrPosef pose = {{<XYZW>}, {1, 2, 3}};", Q)],
    "mtex": [
        ("rotation.byEuler(<ABC>, 'ZYZ')", rad("ZYZ")),
        ("orientation('Euler', 12*degree, -25*degree, 40*degree, cs)", deg("ZXZ")),
        ("rotation.byAxisAngle(zvector, 30*degree)", deg("z", 30)),
    ],
    "oxford": [
        ("Phase\tEuler1\tEuler2\tEuler3\n1\t12\t-25\t40", deg("ZXZ")),
        ("Euler1=12 Euler2=-25 Euler3=40", deg("ZXZ")),
    ],
    "orix": [
        ("Orientation.from_euler(np.deg2rad([<DEG>]), symmetry)", deg("ZXZ")),
        ("Rotation.from_euler([<DEG>], direction='crystal2lab', degrees=True)", deg("ZXZ")),
        ("from orix.quaternion import Orientation\nOrientation([<WXYZ>])", Q),
        ("Orientation (1,) m-3m\n[[ <wxyz_>]]", Q),
    ],
    "colmap": [("7 <wxyz_> 1.5 2.5 3.5 1 0007.jpg\n2362.39 248.498 58396", Q), ("qvec=array([<WXYZ>])", Q)],
    "tum": [("1305031102.1753 1.3 0.6 1.6 <xyzw_>", Q)],
    "vectornav": [("$VNYPR,+012.0,-025.0,+040.0*6A", deg("ZYX")), ("$VNQTN,<XYZW>*5C", Q)],
    "euroc": [("1403636580838555648,4.6,-1.7,0.7,0.5,0.1,-0.5,0.7,0.1,0.2,0.3", Q)],
    "g2o": [("VERTEX_SE3:QUAT 7 1 2 3 <xyzw_>", Q)],
}


def filled(text):
    for name, numbers in TEXTS.items():
        text = text.replace(f"<{name}>", numbers)
    return text


def test_the_copy_of_the_table_is_up_to_date():
    folder = resources.files("quatviz.resources")
    table, copy = (folder.joinpath(name).read_text("utf-8") for name in ("tools.toml", "tools.json"))
    assert list(json.loads(copy).items()) == list(tomllib.loads(table).items()), "run scripts/reference.py"


@pytest.mark.parametrize("key", tools.table())
def test_a_row_has_a_source_and_examples_that_use_all_its_rules(key, monkeypatch):
    tool, rules = tools.table()[key]
    used, read_call, read_row = [], tool_calls.read_call, LabelledRow.read

    def recording_read_call(text, match, *rest):
        used.append(match.rule)
        return read_call(text, match, *rest)

    def recording_read_row(row, candidate):
        used.append(candidate.rule)
        return read_row(row, candidate)

    monkeypatch.setattr(tool_calls, "read_call", recording_read_call)
    monkeypatch.setattr(LabelledRow, "read", recording_read_row)
    assert tool.source and EXAMPLES[key]
    assert tool.unchecked or not tool.source.startswith("None")
    for text, rotation in EXAMPLES[key]:
        assert apart(parse_rotation(filled(text)).quaternion, rotation) < 1e-9, text
    assert [rule for rule in rules if rule not in used] == []


def offers(reading, rotation):
    return any(apart(other.quaternion, rotation) < 1e-9 for _, other in reading.others)


@pytest.mark.parametrize("text", ["OffsetCfg(rot=(<XYZW>))", "import isaacsim, isaaclab\nquat = (<XYZW>)"])
def test_isaac_labs_change_of_order_is_named_and_the_newer_order_is_offered(text):
    reading = parse_rotation(filled(text))
    assert "3.0 changed to xyzw" in " ".join(reading.notes) and offers(reading, Q)


@pytest.mark.parametrize(
    "text",
    [
        "FixedParameters: 0 0 0 1",
        "Transform: Euler3DTransform_double_3_3\nFixedParameters: 0 0 0 1",
        "Transform: VersorRigid3DTransform_double_3_3\nParameters: 0.1 -0.5 0.7 1 2 3\nFixedParameters: 0 0 0",
        "sitk.Euler3DTransform((10, 20, 30))",
        "sitk.Euler3DTransform((10, 20, 30), ax, ay, az)",
        "sitk.Euler3DTransform((10, 20, 30), ax, ay, az, (1, 2, 3))",
        "sitk.Euler3DTransform(centre, ax, ay, az, (1, 2, 3))",
    ],
)
def test_itks_other_numbers_are_never_taken_for_angles_or_a_quaternion(text):
    with pytest.raises(RotationError):
        parse_rotation(text)


@pytest.mark.parametrize(
    ("direction", "is_conjugate"),
    [
        ("", True),
        (", direction='lab2crystal'", True),
        (", direction='crystal2lab'", False),
        (", direction='MTEX'", False),
    ],
)
def test_orixs_conjugate_is_named_and_offered_unless_the_direction_undoes_it(direction, is_conjugate):
    reading = parse_rotation(filled(f"Orientation.from_euler([<ABC>]{direction})"))
    assert apart(reading.quaternion, rad("ZXZ")) < 1e-9
    assert ("conjugate" in " ".join(reading.notes)) == offers(reading, rad("ZXZ").inv()) == is_conjugate


def test_a_quaternion_that_orix_printed_is_offered_as_its_conjugate():
    reading = parse_rotation(filled("Orientation (1,) m-3m\n[[ <wxyz_>]]"))
    assert "conjugate" in " ".join(reading.notes) and offers(reading, Q.inv())


@pytest.mark.parametrize(
    ("text", "credited"),
    [
        ("var q = Quat(<XYZW>)", ["Godot"]),
        ('[node name="A" type="Spatial" parent="."]\nq = Quat( <XYZW> )', ["Godot"]),
        ("translation: Vec3(1.0, 2.0, 3.0), rotation: Quat(<XYZW>)", ["glam"]),
        ("Quat(<XYZW>)", ["Godot", "glam"]),
    ],
)
def test_a_quat_is_credited_to_the_tools_that_could_have_written_it(text, credited):
    notes = " ".join(parse_rotation(filled(text)).notes)
    assert [name for name in ("Godot", "glam") if name in notes] == credited

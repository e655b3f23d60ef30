"""The mesh and the loads, below the checks."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.plates import contact, lug, lug_contacts, plate

from loadpath.fe.elements import SLOPES, WEIGHTS, action_of, rigid_motions
from loadpath.fe.loading import cloud_of, load_terms, nodal_loads, reduce_rows
from loadpath.fe.mesh import first_mesh
from loadpath.fe.problem import Edge, Hole, Problem
from loadpath.fe.regions import contact_loads
from loadpath.geometry.outlines import polygon
from loadpath.geometry.placement import Placement
from loadpath.geometry.profile import Circle, Profile
from loadpath.parts.idealisation import Sheet
from loadpath.records.loads import Contact, Footprint, Via

LUG = lug()
SHEET = LUG.part.sheet()


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.floats(20, 150), min_size=5, max_size=10), st.floats(0.5, 31), st.sampled_from([0, 0.5]))
def test_mesh_fills_the_exact_outline(reaches, hole, radius):
    step = math.tau / len(reaches)
    corners = [(reach * math.cos(k * step), reach * math.sin(k * step)) for k, reach in enumerate(reaches)]
    profile = Profile(polygon(corners, radius), {"hole": Circle((0, 0), hole)})
    mesh = first_mesh(profile)
    mesh = mesh.refined(np.abs(mesh.centroids) < hole)
    assert (np.abs(mesh.jacobians(SLOPES)[1]) @ WEIGHTS).sum() == pytest.approx(profile.area, rel=1e-4)
    on_hole = mesh.edges[np.isin(mesh.edge_segment, mesh.boundary.loops[1])]
    assert np.abs(mesh.nodes[on_hole]) == pytest.approx(hole / 2, abs=1e-9)


@pytest.mark.parametrize(("in_plane", "freedoms"), [(True, slice(0, 2)), (False, slice(2, 5))])
def test_only_rigid_motions_are_free_of_strain(in_plane, freedoms):
    mesh = first_mesh(SHEET.profile)
    stiffness = action_of(mesh, Problem(SHEET.profile, 12, 1.0, 0.3, ()), None, in_plane=in_plane).stiffness
    assert np.abs(stiffness @ rigid_motions(mesh.nodes)[:, freedoms].reshape(-1, 6)).max() < 1e-8
    assert (np.linalg.eigvalsh(stiffness.toarray()) < 1e-8).sum() == 3


@pytest.mark.parametrize("in_plane", [True, False])
def test_elements_kept_from_a_coarser_mesh_are_those_that_new_working_gives(in_plane):
    coarse, problem = first_mesh(SHEET.profile), Problem(SHEET.profile, 12, 1.0, 0.3, ())
    fine = coarse.refined(np.abs(coarse.centroids - 50j) < 20)
    assert 0.1 < (fine.numbers_in(coarse) >= 0).mean() < 0.9
    earlier = action_of(coarse, problem, None, in_plane=in_plane)
    kept, new = (action_of(fine, problem, each, in_plane=in_plane) for each in (earlier, None))
    assert abs(kept.stiffness - new.stiffness).max() < 1e-12 * abs(new.stiffness).max()
    assert np.abs(kept.stress - new.stress).max() < 1e-12 * np.abs(new.stress).max()


PLACES = {
    "pin off the mid-plane": (Via.PIN, (0, 50, 15), Footprint(), "pin"),
    "pin that names no bore": (Via.PIN, (0, 50, 6), Footprint(), None),
    "point": (Via.LOAD, (5, 20, 12), Footprint(), None),
    "point just off the plate": (Via.FACE, (33, 20, 6), Footprint(), None),
    "line": (Via.FACE, (0, 20, 0), Footprint((40, 10, 0)), None),
    "long line": (Via.FACE, (-25, 30, 0), Footprint((0, 90, 0)), None),
    "overhanging patch": (Via.FACE, (25, 40, 12), Footprint((50, 0, 0), (10, 30, 0)), None),
    "washer": (Via.BOLT, (0, 50, 12), Footprint((36, 0, 0), (0, 36, 0), round=True), "pin"),
    "rim": (Via.WELD, (0, 20, 12), Footprint((30, 0, 0), (0, 20, 0), rim=True), None),
    "part of an edge": (Via.WELD, (7, -3, 6), Footprint((30, 0, 0), (0, 0, 12)), None),
    "saddle on an arc": (Via.WELD, (0, 80, 6), Footprint((40, 0, 0), (0, 0, 12)), None),
    "weight": (Via.WEIGHT, (0, 45, 6), Footprint(), None),
    "wheel": (Via.FACE, np.linspace((-20, 10, 12), (20, 25, 12), 70), Footprint((0, 8, 0)), None),
}


@pytest.mark.parametrize("place", PLACES)
def test_nodal_loads_equal_the_contact(place):
    via, point, footprint, feature = PLACES[place]
    given = contact(via, point, np.random.default_rng(1).normal(size=(70, 6)) * 100, footprint, feature)
    mesh, total = first_mesh(SHEET.profile), np.zeros((6, 70))
    for load in contact_loads(SHEET, given, LUG.features.get(feature)):
        nodes, values = nodal_loads(cloud_of(load.region, mesh, 12), load_terms(load), 12)
        total += np.einsum("nfw,nfr->wr", rigid_motions(mesh.nodes[nodes]), values)
    moments = given.wrench[:, 3:] + np.cross(given.point - (0, 0, 6), given.wrench[:, :3])
    assert pytest.approx(np.hstack([given.wrench[:, :3], moments]), abs=1e-6) == total.T


def test_a_pin_presses_as_a_cosine_on_the_loaded_half_only():
    (load,) = contact_loads(SHEET, contact(Via.PIN, (0, 50, 6), [600, 800, 0], feature="pin"), LUG.features["pin"])
    mesh = first_mesh(SHEET.profile)
    for _ in range(3):
        mesh = mesh.refined(np.abs(mesh.centroids - 50j) < 14)
    cloud = cloud_of(load.region, mesh, 12)
    nodes, values = nodal_loads(cloud, load_terms(load), 12)
    outward = (mesh.nodes[nodes] - 50j) / 10
    pressure = ((values[:, 0, 0] + 1j * values[:, 1, 0]) / outward).real / cloud.nodal_weights[nodes]
    assert isinstance(load.region, Hole)
    assert pressure / 4000 == pytest.approx(np.maximum((outward / (0.6 + 0.8j)).real, 0), abs=0.02)


def test_a_pin_in_a_slot_presses_on_the_side_that_it_is_pushed_to():
    sheet = plate(length=200, width=60, thickness=5, slots=[{"x": 0, "y": 0, "length": 100, "width": 12}]).part.sheet()
    wrench = np.array([[0, 1.0, 0, 0, 0, 0], [0, -1, 0, 0, 0, 0]])
    loads = list(contact_loads(sheet, Contact("pin", Via.PIN, np.array([10, 0, 2.5]), wrench, diameter=12), None))
    assert all(isinstance(load.region, Edge) for load in loads)
    assert sorted((load.wrench[:, 1].sum(), round(load.region.centre[1], 6)) for load in loads) == [(-1, -6), (1, 6)]


def test_contacts_are_turned_into_a_placed_sheet():
    upright = Sheet(SHEET.profile, 12, Placement.frame((100, 0, 0), z=(1, 0, 0), x=(0, 1, 0)))
    (load,) = contact_loads(upright, contact(Via.LOAD, (106, 5, 20), [1, 2, 3]), None)
    assert load.region.centre == pytest.approx((5, 20))
    assert load.wrench[0] == pytest.approx([2, 3, 1, 0, 0, 0])


def test_rows_reduce_to_their_independent_patterns():
    forces = np.outer(np.arange(1, 801), [0, 1, 0]) + np.outer(np.sin(np.arange(800)), [0, 0, 50])
    loads = [
        load for each in lug_contacts(forces) for load in contact_loads(SHEET, each, LUG.features.get(each.feature))
    ]
    amounts, mix = reduce_rows(Problem(SHEET.profile, 12, 1.0, 0.3, tuple(loads)))
    assert mix.shape == (2, 800)
    assert pytest.approx(forces, abs=1e-6) == (amounts[0] @ mix)[:3].T

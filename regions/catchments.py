"""The sets of sites whose demand one plant could serve."""

import heapq
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from ..plants.arrays import Array
from .geometry import pairs_within

# On the default cells these give a site with its own towns, a cross of five, and a block of nine.
RADIUS_SHARES = (0.35, 0.7, 1.0)
# Up to this many sites, every one of them may be a hub.
FEW_SITES = 1500
NEAR_TOWN_CELLS = 1.5
# So many like places within reach of one another.
CROWD = 40


@dataclass(frozen=True, eq=False)
class Catchments:
    """For each catchment, its hub site, and in a row of `members` the share of each site in it.

    Two catchments overlap if their rows of `claimed` mark the same column.
    """

    hub: Array
    members: sparse.csr_array
    claimed: sparse.csr_array

    @classmethod
    def of_whole_sites(cls, hub: Array, members: sparse.csr_array) -> "Catchments":
        return cls(hub, members, members)

    def __add__(self, other: "Catchments") -> "Catchments":
        return Catchments(
            np.concatenate([self.hub, other.hub]),
            sparse.vstack([self.members, other.members], format="csr"),
            sparse.vstack([self.claimed, other.claimed], format="csr"),
        )

    def beside(self, other: "Catchments") -> "Catchments":
        """With others that serve other demand, and so overlap none of these."""
        claimed = sparse.block_diag([self.claimed, other.claimed], format="csr")
        members = sparse.vstack([self.members, other.members], format="csr")
        return Catchments(np.concatenate([self.hub, other.hub]), members, sparse.csr_array(claimed))


def single_sites(sites: pd.DataFrame) -> Catchments:
    """Pipes reach no other site. A plant room on piped heat serves the site that it stands at."""
    hubs = np.flatnonzero(sites.may_host)
    served = sites.stands_at.to_numpy()[hubs]
    return Catchments.of_whole_sites(hubs, sparse.eye_array(len(sites), format="csr")[served])


def overlapping(
    sites: pd.DataFrame,
    position_km: Array,
    hub_km: Array,
    cell_km: float,
    straight_km: float,
    required: Array,
) -> Catchments:
    """For modelled demand, nested catchments around each hub. Those of neighbours overlap.

    Before them come those that take what larger neighbours leave, so that the widest of each hub
    is its last. The `required` sites are hubs too, and may also serve themselves alone.
    """
    modelled = (~sites.is_given & (sites.source < 0)).to_numpy(bool)
    at_sources = np.flatnonzero(
        (sites.source >= 0) & (sites.stands_at == sites.index) & sites.may_host
    )
    required = required[modelled[required] & sites.may_host.to_numpy(bool)[required]]
    hubs = np.union1d(_hubs(sites[modelled], position_km, cell_km, straight_km), required)
    hubs = np.append(hubs, at_sources)
    hub, site, km = pairs_within(hub_km[hubs], position_km[modelled], straight_km)
    rings = [(site == hubs[hub]) & np.isin(site, required)]
    rings += [km <= radius_share * straight_km + 1e-9 for radius_share in RADIUS_SHARES]
    demand_kw = sites.cold_chain_kw.to_numpy()[site] * ~np.isin(hubs, at_sources)[hub]
    left = _shared_out(hub, site, demand_kw, len(hubs), len(sites))
    for ring in rings:
        differs = np.bincount(hub, (ring != left) & (demand_kw > 0), len(hubs)) > 0
        left &= differs[hub]
    return _nested(hubs, hub, site, [left], len(sites)) + _nested(
        hubs, hub, site, rings, len(sites)
    )


def _shared_out(hub: Array, site: Array, demand_kw: Array, hubs: int, sites: int) -> Array:
    """Marks on these pairs, which give each site to one hub. The hub with the most demand left
    within its reach takes it all, and so on: the greedy rule for covering a set.
    """
    starts = np.searchsorted(hub, np.arange(hubs + 1))
    is_free, taken = np.ones(sites, bool), np.zeros(len(hub), bool)
    queue = [(-np.inf, number) for number in range(hubs)]
    while queue:
        number = heapq.heappop(queue)[1]
        own = slice(starts[number], starts[number + 1])
        free = is_free[site[own]]
        if (left_kw := float(demand_kw[own] @ free)) == 0:
            continue
        if queue and (-left_kw, number) > queue[0]:
            heapq.heappush(queue, (-left_kw, number))
        else:
            taken[own], is_free[site[own]] = free, False
    return taken


def of_places(sites: pd.DataFrame, position_km: Array, straight_km: float) -> Catchments:
    """Each of the user's places alone, and with the like ones near it. Clinics keep their own.

    In a crowd, a circle around every place would overlap hundreds of others, and the search would
    not end. There the places are shared out among a few hosts, once for each of the two radii.
    """
    at = sites.stands_at.to_numpy()
    wants = (sites.is_given & (sites.cold_chain_kw > sites.existing_cold_chain_kw)).to_numpy(bool)
    hubs = np.flatnonzero(wants[at] & sites.may_host)
    hub, site, km = pairs_within(position_km[hubs], position_km, straight_km)
    zone, itself = sites.climate.to_numpy(), site == at[hubs[hub]]
    alike = (zone[site] == zone[at[hubs[hub]]]) & (sites.public_kw.to_numpy()[site] == 0)
    alike &= wants[site]
    circles = [itself | (alike & (km <= part * straight_km)) for part in (0.5, 1)]
    is_crowded = (np.bincount(hub, circles[-1], len(hubs)) > CROWD)[hub]
    rings = [itself, *(itself | (circle & ~is_crowded) for circle in circles)]
    catchments = _nested(hubs, hub, site, rings, len(sites))
    for circle in circles if is_crowded.any() else ():
        near = hub[circle & is_crowded], site[circle & is_crowded]
        left = _shared_out(*near, sites.cold_chain_kw.to_numpy()[near[1]], len(hubs), len(sites))
        catchments += _nested(hubs, *near, [left], len(sites))
    return catchments


def _nested(hubs: Array, hub: Array, site: Array, rings: list[Array], sites: int) -> Catchments:
    """Each ring marks the pairs of a hub and a site that lie within it."""
    centres, blocks, smaller = [], [], np.zeros(len(hubs))
    for inside in rings:
        block = sparse.csr_array(
            (np.ones(inside.sum()), (hub[inside], site[inside])), (len(hubs), sites)
        )
        size = np.diff(block.indptr)
        grown = np.flatnonzero(size > smaller)
        centres.append(hubs[grown])
        blocks.append(block[grown])
        smaller = size
    return Catchments.of_whole_sites(np.concatenate(centres), sparse.vstack(blocks, format="csr"))


def _hubs(sites: pd.DataFrame, position_km: Array, cell_km: float, straight_km: float) -> Array:
    """Towns, the cells around them, and in open country a lattice whose catchments just meet.

    In open country one cell is much like the next, and the choice between them would cost the
    solver far more than it gains.
    """
    hosts = sites[sites.may_host].sort_values("population", ascending=False, kind="stable")
    if len(hosts) <= FEW_SITES:
        return np.sort(hosts.index).astype(int)
    # On fine cells, hubs stand no closer than on the usual ones.
    side_km = cell_km * max(np.floor(straight_km / 1.5 / cell_km), 1)
    step = 2 * np.floor(straight_km / side_km) + 1
    square = np.floor(hosts[["x_km", "y_km"]] / side_km)
    towns = hosts.is_town.to_numpy(bool)
    first = ~square.assign(town=towns).duplicated().to_numpy()
    on_lattice = first & ~towns & (square % step == 0).all(axis=1).to_numpy()
    _, near, _ = pairs_within(
        position_km[hosts.index[towns]], position_km[hosts.index], NEAR_TOWN_CELLS * side_km
    )
    chosen = towns | on_lattice | (first & np.isin(np.arange(len(hosts)), near))
    # Where settlements or candidates are sparse, the lattice may miss them.
    block = np.floor((square + (step - 1) / 2) / step).groupby(["x_km", "y_km"]).ngroup().to_numpy()
    chosen |= ~np.isin(block, block[chosen]) & ~pd.Series(block).duplicated().to_numpy()
    return np.sort(hosts.index[chosen])

"""Shares out a gap among service areas: catchments that do not overlap, each within one state."""

import heapq
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.spatial.distance import cdist

from ...plants.arrays import Array
from ..biomass.pools import MEAN_RADIUS
from ..catchments import Catchments
from ..reach import LEAST_SHARE, Near, thinned, within_reach

# Assumed: to carry goods from the edge of an area takes this share of what they cost in all.
EDGE_COST_SHARE = 0.4
# An area with so much mean load, or with this share of the region's gap, is offered in districts
# too. Those reach half as far.
LARGE_KW, LUMPY_SHARE, DISTRICT_REACH = 60.0, 0.03, 0.5


def service_areas(
    sites: pd.DataFrame,
    hub_km: Array,
    gap_kw: Array,
    reach_km: float,
    required: Array,
    forbidden: Array,
) -> Catchments:
    """The hub with the most gap close to it takes all that it reaches, and so on for what is left:
    the greedy rule for covering a set. The `required` sites take theirs first.

    A large area is shared out again in the same way, among districts that carry less far. The plant
    room of a heat source may serve the area that it lies in, in the place of its hub.
    """
    is_modelled = (~sites.is_given & (sites.source < 0)).to_numpy(bool)
    may_host = sites.may_host.to_numpy(bool) & ~sites.stands_at.isin(forbidden).to_numpy()
    hosts, gap_kw = np.flatnonzero(is_modelled & may_host), gap_kw * is_modelled
    first = np.intersect1d(required, hosts)
    hubs = np.union1d(thinned(sites, hosts, reach_km), first)
    near = _customers(sites, hubs, hub_km, gap_kw, reach_km)
    taken = _taken(near, gap_kw, reach_km, np.ones(len(sites)), hubs, np.isin(hubs, first))
    hub, members = _with_any(hubs, near._replace(share=taken).matrix(len(hubs), len(sites)))

    is_large = members @ gap_kw >= min(LARGE_KW, LUMPY_SHARE * gap_kw.sum())
    closer = _customers(sites, hubs, hub_km, gap_kw, DISTRICT_REACH * reach_km)
    districts = _districts(members, np.flatnonzero(is_large), closer, hubs, gap_kw, reach_km)
    districts = replace(districts, hub=_least_carriage(districts, sites, hubs, hub_km, gap_kw))
    # An area claims itself and its districts. A district claims itself.
    count, own = len(hub) + len(districts.hub), np.arange(len(districts.hub)) + len(hub)
    of_area = districts.claimed.indices
    pairs = np.append(np.arange(len(hub)), of_area), np.append(np.arange(len(hub)), own)
    parts = sparse.eye_array(count, format="csr")
    areas = Catchments(hub, members, sparse.csr_array((np.ones(count), pairs), (len(hub), count)))
    found = areas + Catchments(districts.hub, districts.members, parts[own])

    rooms = np.flatnonzero((sites.heat_kw > 0) & (sites.stands_at == sites.index) & may_host)
    if not (len(rooms) and len(hub)):
        return found
    reached = _customers(sites, rooms, hub_km, gap_kw, reach_km).matrix(len(rooms), len(sites))
    area = (reached.multiply(gap_kw).tocsr() @ members.T).toarray().argmax(axis=1)
    serve, shared = _with_any(np.arange(len(rooms)), members[area].minimum(reached).tocsr())
    return found + Catchments(rooms[serve], shared, areas.claimed[area[serve]])


def _customers(
    sites: pd.DataFrame, hubs: Array, hub_km: Array, gap_kw: Array, reach_km: float
) -> Near:
    near, state = within_reach(hub_km[hubs], hubs, sites, reach_km), pd.factorize(sites.admin1)[0]
    return near.only((gap_kw[near.site] > 0) & (state[near.site] == state[hubs[near.origin]]))


def _with_any(hubs: Array, members: sparse.csr_array) -> tuple[Array, sparse.csr_array]:
    members.eliminate_zeros()
    used = np.flatnonzero(np.diff(members.indptr))
    return hubs[used], members[used]


def _districts(
    members: sparse.csr_array, areas: Array, near: Near, hubs: Array, gap_kw: Array, reach_km: float
) -> Catchments:
    """Each marks its area as `claimed`. Their hubs are among the sites of that area."""
    starts = np.searchsorted(near.origin, np.arange(len(hubs) + 1))
    number = np.full(members.shape[1], -1)
    number[hubs] = np.arange(len(hubs))
    hub: list[int] = []
    rows, sites, shares, of_area = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros(0)], []
    for area in areas.tolist():
        entries = slice(*members.indptr[area : area + 2])
        inside, left = members.indices[entries], np.zeros(members.shape[1])
        left[inside] = members.data[entries]
        own = np.sort(number[inside][number[inside] >= 0])
        pairs = np.concatenate(
            [np.zeros(0, int), *(np.arange(starts[n], starts[n + 1]) for n in own.tolist())]
        )
        local = near.only(pairs)._replace(origin=np.searchsorted(own, near.origin[pairs]))
        taken = _taken(local, gap_kw, reach_km, left, hubs[own], np.zeros(len(own), bool))
        used, row = np.unique(local.origin[taken > 0], return_inverse=True)
        if len(used) > 1:
            rows.append(len(hub) + row)
            sites.append(local.site[taken > 0])
            shares.append(taken[taken > 0])
            hub += hubs[own[used]].tolist()
            of_area += [area] * len(used)
    entries_of = np.concatenate(shares), (np.concatenate(rows), np.concatenate(sites))
    return Catchments(
        np.array(hub, int),
        sparse.csr_array(entries_of, (len(hub), members.shape[1])),
        sparse.eye_array(members.shape[0], format="csr")[np.array(of_area, int)],
    )


def _least_carriage(
    districts: Catchments, sites: pd.DataFrame, hubs: Array, hub_km: Array, gap_kw: Array
) -> Array:
    """Of each district's `hubs`, the one to which its goods travel least. That is often a town."""
    within_km, best = MEAN_RADIUS * np.sqrt(sites.area_km2.to_numpy()), districts.hub.copy()
    is_hub, members = np.isin(np.arange(len(sites)), hubs), districts.members
    for number, entries in enumerate(map(slice, members.indptr, members.indptr[1:])):
        inside = members.indices[entries]
        own = np.append(best[number], inside[is_hub[inside]])
        km = np.maximum(cdist(hub_km[own], hub_km[inside]), within_km[inside])
        best[number] = own[(km @ (gap_kw[inside] * members.data[entries])).argmin()]
    return best


def _taken(
    near: Near, gap_kw: Array, reach_km: float, left: Array, hubs: Array, is_first: Array
) -> Array:
    """For each pair, the share of the site that its hub gets, of the share that is `left`."""
    starts, taken = np.searchsorted(near.origin, np.arange(len(hubs) + 1)), np.zeros(len(near.site))
    worth_kw = gap_kw[near.site] * (1 - EDGE_COST_SHARE * np.minimum(near.km / (reach_km or 1), 1))

    def offered(number: int) -> tuple[slice, Array]:
        own = slice(starts[number], starts[number + 1])
        return own, np.minimum(near.share[own], left[near.site[own]])

    def take(own: slice, shares: Array) -> None:
        # What would be left as a sliver goes with the rest.
        rest = left[near.site[own]]
        taken[own] = np.where(rest - shares < LEAST_SHARE, rest, shares)
        left[near.site[own]] -= taken[own]

    # Each required hub keeps its own site, though another that is required may reach it.
    left[hubs[is_first]] = 0
    for number in np.flatnonzero(is_first).tolist():
        left[hubs[number]] = 1
        take(*offered(number))
    most_kw = np.bincount(near.origin, worth_kw * near.share, len(hubs))
    queue = [(-most_kw[n], n) for n in np.flatnonzero(~is_first & (most_kw > 0)).tolist()]
    heapq.heapify(queue)
    while queue:
        own, shares = offered(number := heapq.heappop(queue)[1])
        if (kw := float(worth_kw[own] @ shares)) <= 0:
            continue
        if queue and (-kw, number) > queue[0]:
            heapq.heappush(queue, (-kw, number))
        else:
            take(own, shares)
    return taken

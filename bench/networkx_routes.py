"""The peer for `reconstruct`: the same cells, weights and nearest-first legs, in NetworkX.

Usage: networkx_routes.py LAND SITES. The grid spans the sites and 2 km around them, and is built
once for all years. It neither rounds islands nor measures coverage.
"""

import sys

import geopandas
import networkx
import numpy as np
import pandas
import shapely
from scipy import ndimage

CELL_M, SHRINK_M, STANDOFF_M, FADE_M, NECK_M = 50, 50, 300, 400, 500
WATER, LAND = 3.0, 20.0


def main() -> None:
    land, table = geopandas.read_file(sys.argv[1]), pandas.read_csv(sys.argv[2])
    sites = geopandas.points_from_xy(table.longitude, table.latitude, crs=4326).to_crs(land.crs)
    west, south, east, north = sites.total_bounds + np.array([-2000, -2000, 2000, 2000])
    y, x = np.mgrid[south:north:CELL_M, west:east:CELL_M]
    dry = shapely.contains_xy(land.clip((west, south, east, north)).union_all(), x, y)
    inland = (ndimage.distance_transform_edt(dry) - 0.5) * CELL_M
    seaward = (ndimage.distance_transform_edt(~dry) - 0.5) * CELL_M
    offshore = np.where(dry, -inland, seaward)
    fade = np.minimum(abs(offshore - STANDOFF_M) / FADE_M, 1)
    weight = np.where(offshore >= -SHRINK_M, 1 + (WATER - 1) * fade, LAND)
    weight[inland > NECK_M / 2] = np.inf

    graph = networkx.Graph()
    cells, flat = np.arange(weight.size).reshape(weight.shape), weight.ravel()
    for a, b, length in [
        (cells[:, :-1], cells[:, 1:], 1),
        (cells[:-1], cells[1:], 1),
        (cells[:-1, :-1], cells[1:, 1:], 2**0.5),
        (cells[:-1, 1:], cells[1:, :-1], 2**0.5),
    ]:
        cost = (flat[a] + flat[b]) / 2 * length
        usable = np.isfinite(cost)
        edges = zip(a[usable].tolist(), b[usable].tolist(), cost[usable].tolist(), strict=True)
        graph.add_weighted_edges_from(edges)

    sea = list(max(networkx.connected_components(graph), key=len))
    shore = np.intersect1d(cells[abs(offshore - STANDOFF_M) < CELL_M], sea)
    table["cell"] = [
        int(shore[np.argmin(np.hypot(x.flat[shore] - site.x, y.flat[shore] - site.y))])
        for site in sites
    ]
    legs = 0
    for _, visited in table.groupby("year"):
        waiting = set(visited.cell)
        here = min(waiting)
        while waiting := waiting - {here}:
            # A node joined to every waiting site lets the search stop at the cheapest of them.
            graph.add_weighted_edges_from((site, "next", 0) for site in waiting)
            here = networkx.dijkstra_path(graph, here, "next")[-2]
            graph.remove_node("next")
            legs += 1
    print(f"{graph.number_of_nodes()} cells, {legs} legs")


if __name__ == "__main__":
    main()

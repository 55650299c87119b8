"""Run by KiCad's own Python: put a footprint on a board between ground pours, and print what KiCad makes of it.

The arguments are the footprint's file and the number of its ground pad. Lengths are printed in nanometres.
"""

import json
import re
import sys
from pathlib import Path

import pcbnew

MARGIN = 5_000_000


def edges(box):
    return [box.GetLeft(), -box.GetBottom(), box.GetRight(), -box.GetTop()]


def pour(board, layer, net, box):
    zone = pcbnew.ZONE(board)
    zone.SetLayer(layer)
    zone.SetNet(net)
    zone.SetPadConnection(pcbnew.ZONE_CONNECTION_THERMAL)
    zone.SetIslandRemovalMode(pcbnew.ISLAND_REMOVAL_MODE_NEVER)
    left, right = box.GetLeft() - MARGIN, box.GetRight() + MARGIN
    top, bottom = box.GetTop() - MARGIN, box.GetBottom() + MARGIN
    zone.Outline().NewOutline()
    for x, y in ((left, top), (right, top), (right, bottom), (left, bottom)):
        zone.Outline().Append(x, y)
    board.Add(zone)
    return zone


def track_from(board, pad, length):
    track = pcbnew.PCB_TRACK(board)
    track.SetStart(pad.GetPosition())
    track.SetEnd(pad.GetPosition() + pcbnew.wxPoint(length, 0))
    track.SetWidth(pad.GetSize().y)
    track.SetNet(pad.GetNet())
    board.Add(track)


def is_poured(zone, x, y):
    return zone.HitTestFilledArea(zone.GetLayer(), pcbnew.wxPoint(x, y))


path, ground = Path(sys.argv[1]), int(sys.argv[2])
board = pcbnew.NewBoard(str(path.with_suffix(".kicad_pcb")))
footprint = pcbnew.FootprintLoad(str(path.parent), path.stem)
board.Add(footprint)
nets = {str(number): pcbnew.NETINFO_ITEM(board, f"net{number}") for number in range(1, ground + 1)}
for net in nets.values():
    board.Add(net)
pads = list(footprint.Pads())
for pad in pads:
    if pad.GetNumber() in nets:
        pad.SetNet(nets[pad.GetNumber()])
track_from(board, footprint.FindPadByNumber("1"), -3_000_000)
track_from(board, footprint.FindPadByNumber("2"), 3_000_000)
top_pour = pour(board, pcbnew.F_Cu, nets[str(ground)], footprint.GetBoundingBox())
bottom_pour = pour(board, pcbnew.B_Cu, nets[str(ground)], footprint.GetBoundingBox())
board.BuildConnectivity()
pcbnew.ZONE_FILLER(board).Fill(board.Zones())
report = path.with_suffix(".rpt")
pcbnew.WriteDRCReport(board, str(report), pcbnew.EDA_UNITS_MILLIMETRES, True)

vias = [pad for pad in pads if pad.GetDrillSize().x]
shapes = [shape.GetBoundingBox() for shape in footprint.GraphicalItems() if shape.GetLayer() == pcbnew.F_Cu]
# Between the spokes of a thermal relief there would be no copper at these places.
around_via = [(x, y) for x in (-420_000, 420_000) for y in (-420_000, 420_000)] + [(0, 420_000), (420_000, 0)]
found = {
    "shapes": [edges(box) for box in shapes],
    "pads": [edges(pad.GetBoundingBox()) for pad in pads],
    "openings": [edges(pad.GetBoundingBox()) for pad in pads if pad.IsOnLayer(pcbnew.F_Mask)],
    "paste": [edges(pad.GetBoundingBox()) for pad in pads if pad.IsOnLayer(pcbnew.F_Paste)],
    "holes": [[via.GetX(), -via.GetY(), via.GetDrillSize().x] for via in vias],
    "are_vias_solid": all(is_poured(bottom_pour, v.GetX() + x, v.GetY() + y) for v in vias for x, y in around_via),
    "is_pour_near": any(is_poured(top_pour, box.GetCenter().x, box.GetTop() - 1_400_000) for box in shapes),
    "violations": re.findall(r"(?m)^\[(\w+)\]", report.read_text()),
}
print(json.dumps(found))

# The panel of ours.ts, for `rx-tau run`.
import json, sys

print(json.dumps({"show": {"type": "column", "children": [
    {"type": "label", "id": "count", "note": {"bind": "count"}},
    {"type": "button", "id": "go", "note": "Go"},
]}}))
count = 0
for event in map(json.loads, sys.stdin):
    if event["event"] == "click":
        count += 1
        print(json.dumps({"set": {"count": f"Clicked {count}"}}))

# A kiln with a panel, in Python with only its standard library:
#   rx-tau run -- python3 demos/kiln.py
import json, sys, threading, time


def send(**line):
    sys.stdout.write(json.dumps(line) + "\n")  # one write, so that two threads do not mix lines


state = {"target": 900, "firing": False}
degrees = {"max": 1300, "unit": "°C"}
send(set=state, show=[
    {"type": "gauge", "note": "Kiln", "value": {"bind": "temp"}, "digits": 0, **degrees},
    {"type": "slider", "note": "Target", "value": {"bind": "target"}, "step": 10, **degrees},
    {"type": "toggle", "note": "Firing", "value": {"bind": "firing"}},
    {"type": "button", "id": "stop", "note": "Stop", "tone": "danger", "expires": False},
    {"type": "chart", "series": {"Temperature": {"bind": "temp"}}, "unit": "°C", "keep": 600},
])


def fire(temp=20.0):
    while True:
        temp += ((state["target"] if state["firing"] else 20) - temp) * 0.02
        send(append={"temp": temp}, alarm="Kiln", note="It is too hot" if temp > 1250 else None)
        time.sleep(0.5)


threading.Thread(target=fire, daemon=True).start()
try:
    for event in map(json.loads, sys.stdin):
        if event["event"] == "change":
            state[event["key"]] = event["value"]
        elif event["event"] == "click" and event["id"] == "stop":
            state["firing"] = False
            send(set={"firing": False}, toast="The kiln is cooling")
except KeyboardInterrupt:
    print("The kiln is off.")

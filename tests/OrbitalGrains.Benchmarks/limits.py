#!/usr/bin/env python3
"""Sends the largest requests that the default limits allow, and some just past them, to a service with a heap of 2 GB. Linux only.

Usage: limits.py PATH/TO/orbital.dll [WORD...]    With words, only the cases whose names hold one are sent.
"""
import http.client
import json
import os
import subprocess
import sys
import threading
import time

MB = 1 << 20
PLAN, ENVIRONMENT = "/v1/plan", "/v1/environment"


def theatre(satellites, hours=12, stations=None, **options):
    if stations is not None:
        options["ground_stations"] = [{"id": f"g{i}", "lat": i * 37 % 140 - 70, "lon": i * 101 % 360 - 180} for i in range(stations)]
    return {"walker": f"D:550:53:{satellites}/{max(1, satellites // 100)}/0", "bus": "smallsat",
            "options": {"start_time": "2026-07-24", "prediction_hours": hours, **options}}


def job(fleet, steps, fields):
    return {**fleet, "policy": {"deadline_orbits": 200},
            "custom_job": {"steps": [{"id": f"s{i}", "duration_s": 10, **fields(i)} for i in range(steps)]}}


def zeros(size, count):
    return ('{"satellite_id": 25544, "x": [' + "0," * count + "0]}").ljust(size)


def after(i, count):
    return {"location": "ground", "duration_s": 1, "depends_on": [f"s{j}" for j in range(max(0, i - count), i)]}


def target(i):
    return {"target": {"lat": i % 50, "lon": i * 29 % 180}}


CASES = {
    "body of 32 MB, 4,000,000 tokens": (ENVIRONMENT, lambda: zeros(32 * MB, 3_999_990)),
    "body of 32 MB, 16,000,000 tokens": (ENVIRONMENT, lambda: zeros(32 * MB, 16_000_000)),
    "body of TOML, 500,000 values": ("/v1/fleets/f", lambda: "x = [" + "0," * 499_990 + "0]"),
    "body of 32 MB, tokens as TOML": ("/v1/fleets/f", lambda: "x = [" + "0," * 16_000_000 + "0]"),
    "body of 32 MB, tokens as elements": ("/v1/catalog", lambda: "[" + "{}," * 11_000_000 + "{}]"),
    "body of 32 MB and a byte": (ENVIRONMENT, lambda: zeros(32 * MB + 1, 1)),
    "nesting: a million levels of JSON": (PLAN, lambda: '{"x":' + "[" * MB),
    "nesting: a million levels of XML": ("/v1/catalog", lambda: "<a>" * MB),
    "nesting: a million levels of TOML": ("/v1/fleets/f", lambda: "x = " + "[" * MB),
    "nesting: a TOML key of 100,000 parts": ("/v1/fleets/f", lambda: "[" + "a." * 100_000 + "a]"),
    "environment: 20,000 satellites, 12 h, 500,000 points": (ENVIRONMENT, lambda: theatre(20_000, track_step_s=1790)),
    "environment: 20,000 satellites, 168 h, 1,000 stations": (ENVIRONMENT, lambda: theatre(20_000, 168, 1000)),
    "plan: 10,000 steps, 200,000 dependencies": (PLAN, lambda: job(theatre(100), 10_000, lambda i: after(i, 20))),
    "plan: 10,000 steps, 3,000,000 dependencies": (PLAN, lambda: job(theatre(100), 10_000, lambda i: after(i, 300))),
    "plan: 100,000 checkpoints": (PLAN, lambda: job(theatre(100), 100, lambda i: {"duration_s": 1000, "checkpoint_interval_s": 1})),
    "plan: 100,000,000 checkpoints": (PLAN, lambda: job(theatre(100), 10_000, lambda i: {"checkpoint_interval_s": 0.001})),
    "plan: 12 targets, 20,000 satellites": (PLAN, lambda: job(theatre(20_000), 12, target)),
    "plan: 13 targets, 20,000 satellites": (PLAN, lambda: job(theatre(20_000), 13, target)),
    "plan: 20,000 satellites, 168 h, 1,000 stations": (PLAN, lambda: job(theatre(20_000, 168, 1000), 1, lambda i: {"output_mb": 10})),
    "plan: an eclipse step, 20,000 satellites, 37 h": (PLAN, lambda: job(theatre(20_000, 37), 1, lambda i: {"type": "eclipse"})),
    "plan: an eclipse step, 20,000 satellites, 38 h": (PLAN, lambda: job(theatre(20_000, 38), 1, lambda i: {"type": "eclipse"})),
    "plan: 10,000 steps, 20,000 satellites": (PLAN, lambda: job(theatre(20_000), 10_000, lambda i: {"output_mb": 1})),
    "plan: a chain over 5,000 named satellites": (PLAN, lambda: job(theatre(5000), 5000, lambda i: {
        **after(i, 1), "location": "onboard", "output_mb": 1, "satellite_id": f"walker-{i % 50}-{i // 50}"})),
}


def send(address, path, body):
    connection = http.client.HTTPConnection(address, timeout=300)
    connection.request("PUT" if "fleets" in path else "POST", path, body)
    response = connection.getresponse()
    return response.status, response.read()


def measure(dll, name, path, body):
    command = ["dotnet", dll, "serve", "--urls", "http://127.0.0.1:0", "--storage", "memory"]
    environment = {**os.environ, "DOTNET_GCHeapHardLimit": "0x80000000"}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as service:
        address = next(line for line in service.stdout if "Listening on" in line).split("//")[-1].strip()
        threading.Thread(target=service.stdout.read, daemon=True).start()
        done, beats = threading.Event(), []

        def beat():
            while not done.wait(0.2):
                sent = time.monotonic()
                status, _ = send(address, "/api/agent/telemetry", '{"agent_id": "a"}')
                beats.append(time.monotonic() - sent if status == 200 else float("inf"))

        try:
            send(address, "/api/agent/register", '{"agent_id": "a", "satellite_id": "a"}')
            send(address, "/api/agent/telemetry", '{"agent_id": "a"}')
            heart = threading.Thread(target=beat, daemon=True)
            heart.start()
            began = time.monotonic()
            try:
                status, answer = send(address, path, body if isinstance(body, str) else json.dumps(body))
            except OSError as error:
                status, answer = 0, repr(error).encode()
            took = time.monotonic() - began
            done.set()
            heart.join()
            with open(f"/proc/{service.pid}/status") as lines:
                peak_mb = sum(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) >> 10
            with open(f"/proc/{service.pid}/stat") as stat:
                cpu_s = sum(map(int, stat.read().split()[13:15])) / os.sysconf("SC_CLK_TCK")
            told = json.loads(answer)["detail"][:130] if status >= 400 else f"{len(answer) / MB:.0f} MB" if status else answer
            print(f"{name} | {status} | {took:.1f} s | CPU with start-up {cpu_s:.0f} s | {peak_mb} MB",
                  f"slowest heartbeat {max(beats, default=0):.2f} s", told, sep=" | ", flush=True)
        finally:
            done.set()
            service.kill()


if __name__ == "__main__":
    for case, (route, make) in CASES.items():
        if any(word in case for word in sys.argv[2:] or [""]):
            measure(sys.argv[1], case, route, make())

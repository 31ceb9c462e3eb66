#!/usr/bin/env python3
"""Prints a running monitor's verdicts as they come, until it stops.

usage: print_verdicts.py [EVENTS_ENDPOINT]
"""
import sys

import syndrome_monitor as sm

with sm.Events(*sys.argv[1:]) as events:
    print("Listening.", flush=True)
    for event in events:
        if event["event"] == "verdict":
            print(event["shot"], event["cmd"], event.get("reason") or event.get("gauge", ""), *event.get("frame", []),
                  flush=True)

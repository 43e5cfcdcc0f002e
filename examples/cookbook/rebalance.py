import csv
import json
import subprocess

run = subprocess.run(
    ["owac", "solve", "returns.owa", "--set", "aversion=0.2", "--json", "--tables", "out"],
    capture_output=True,
    text=True,
)
if run.returncode != 0:
    raise SystemExit(run.stderr or json.loads(run.stdout)["status"])

result = json.loads(run.stdout)
print(result["status"], round(result["objective"], 4))

with open("out/share.csv", newline="", encoding="utf-8") as table:
    for row in csv.DictReader(table):
        print(f"{row['Assets']:10} {float(row['share']):6.1%}")

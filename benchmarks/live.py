#!/usr/bin/python3
"""Plays a sequence folder into the node, as two processes, and prints the node's summary and the frames lost between.

With --soak it drives laps of a sequence that passes one place twice, and listens to every topic.
Resizing needs Debian's python3-opencv, and --apart needs root and iproute2.
"""
import argparse
import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BENCHMARKS = ROOT / 'artifacts/bin/Sparrow.Benchmarks/release/Sparrow.Benchmarks'
PHOTOMETRIC_FILES = {'camera.response': 'pcalib.txt', 'camera.vignette': 'vignette.png'}


def resized(sequence: Path, target: Path, width: int, height: int, frames: int) -> Path:
    """Copies the first frames at another size, uncompressed, so that playing them costs little."""
    import cv2

    (target / 'images').mkdir(parents=True)
    for table in sequence.glob('*.txt'):
        shutil.copyfile(table, target / table.name)
    for source in sorted((sequence / 'images').iterdir())[:frames]:
        image = cv2.imread(str(source), cv2.IMREAD_GRAYSCALE)
        cv2.imwrite(str(target / 'images' / f'{source.stem}.pgm'), cv2.resize(image, (width, height)))
    if (sequence / 'vignette.png').exists():
        vignette = cv2.imread(str(sequence / 'vignette.png'), cv2.IMREAD_ANYDEPTH)
        cv2.imwrite(str(target / 'vignette.png'), cv2.resize(vignette, (width, height)))
    (target / 'times.txt').write_text('\n'.join((sequence / 'times.txt').read_text().splitlines()[:frames]))
    model, *numbers = (sequence / 'camera.txt').read_text().splitlines()[0].split()
    fx, fy, cx, cy = map(float, numbers[:4])
    x, y = width / image.shape[1], height / image.shape[0]
    lens = f'{model} {fx * x} {fy * y} {(cx + 0.5) * x - 0.5} {(cy + 0.5) * y - 0.5} {" ".join(numbers[4:])}'
    (target / 'camera.txt').write_text(f'{lens}\n{width} {height}\ncrop\n{width} {height}\n')
    return target


@contextmanager
def two_hosts() -> Iterator[list[list[str]]]:
    """Yields the command prefixes for two network namespaces that a cable joins to each other and to nothing else."""
    names = [f'sparrow-{os.getpid()}-{side}' for side in ('node', 'camera')]
    commands = [f'netns add {name}' for name in names]
    commands.append(f'link add cable netns {names[0]} type veth peer name cable netns {names[1]}')
    for number, name in enumerate(names, 1):
        commands += [f'-n {name} address add 192.0.2.{number}/24 dev cable']
        commands += [f'-n {name} link set {link} up' for link in ('cable', 'lo')]
    try:
        for command in commands:
            subprocess.run(['ip', *command.split()], check=True)
        time.sleep(1)
        yield [['ip', 'netns', 'exec', name, 'env', 'ROS_LOCALHOST_ONLY=0'] for name in names]
    finally:
        for name in names:
            subprocess.run(['ip', 'netns', 'delete', name], check=False)


@contextmanager
def running_node(sequence: Path, out: Path | None, host: list[str], options: argparse.Namespace) -> Iterator[int]:
    """Yields the node's process id, and afterwards waits until it has saved its files."""
    buffer = f'<Internal><SocketReceiveBufferSize max="{options.buffer}B"/></Internal>' if options.buffer else ''
    files = {name: sequence / file for name, file in PHOTOMETRIC_FILES.items() if (sequence / file).exists()}
    assignments = [f'{name}:={path}' for name, path in {**files, 'output_dir': out}.items() if path] + options.param
    command = [*host, 'env', f'CYCLONEDDS_URI={buffer}', options.sparrow, 'node']
    with subprocess.Popen(command + [word for assignment in assignments for word in ('-p', assignment)]) as node:
        try:
            yield node.pid
        finally:
            node.send_signal(signal.SIGINT)


def measure(sequence: Path, out: Path, hosts: list[list[str]], options: argparse.Namespace) -> None:
    times = [float(line.split()[1]) for line in (sequence / 'times.txt').read_text().splitlines() if line[:1].isdigit()]
    recorded_hz = (len(times) - 1) / (times[-1] - times[0])
    rate = options.hz / recorded_hz if options.hz else options.rate or 1
    with running_node(sequence, out, hosts[0], options):
        play = [options.sparrow, 'play', str(sequence), '--rate', str(rate)]
        subprocess.run(hosts[1] + play, check=True, stdout=subprocess.DEVNULL)
        time.sleep(0.5)
    summary = json.loads((out / 'summary.json').read_text())
    hz = rate * recorded_hz

    # The node counts all its threads, DDS's included, from its first image on.
    core_percent = summary['cpu_ms_per_frame'] * summary['frames'] / len(times) * hz / 10
    lost = len(times) - summary['frames'] - summary['dropped']
    played = {'sent': len(times), 'hz': round(hz, 1), 'lost_in_transport': lost, 'core_percent': round(core_percent, 1)}
    print(json.dumps({**played, **summary}))


def soak(sequence: Path, hosts: list[list[str]], options: argparse.Namespace) -> None:
    limit = ['--rate', str(options.rate)] if options.rate else []
    with running_node(sequence, options.out, hosts[0], options) as node:
        drive = [str(BENCHMARKS), 'drive', str(sequence), '--hours', str(options.soak), '--node', str(node)]
        subprocess.run(hosts[1] + drive + limit, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('sequence', type=Path)
    pace = parser.add_mutually_exclusive_group()
    pace.add_argument('--rate', type=float, help='times as fast as recorded; in a soak, at most')
    pace.add_argument('--hz', type=float, help='as fast as gives this many frames a second')
    parser.add_argument('--size', type=int, nargs=3, metavar=('W', 'H', 'FRAMES'), help='resize the first frames')
    parser.add_argument('--soak', type=float, metavar='HOURS', help='drive for so long, as fast as the node answers')
    parser.add_argument('--apart', action='store_true', help='put the camera in another network namespace')
    parser.add_argument('--buffer', type=int, help="the bytes of the node's receive buffer; Linux's default is 212992")
    parser.add_argument('-p', '--param', action='append', default=[], help="the node's name:=value")
    parser.add_argument('--out', type=Path, help="keep the node's files here; odometry.csv is what it published")
    parser.add_argument('--sparrow', default=str(ROOT / 'sparrow'), help='the executable, if not this checkout')
    options = parser.parse_args()
    if options.soak and not BENCHMARKS.exists():
        parser.error('--soak needs: dotnet build -c Release benchmarks/Sparrow.Benchmarks')
    os.environ['ROS_LOCALHOST_ONLY'] = '1'
    subprocess.run([options.sparrow, '--version'], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        hosts = stack.enter_context(two_hosts()) if options.apart else [[], []]
        sequence = resized(options.sequence, Path(scratch, 'in'), *options.size) if options.size else options.sequence
        if options.soak:
            soak(sequence, hosts, options)
        else:
            measure(sequence, options.out or Path(scratch, 'out'), hosts, options)


if __name__ == '__main__':
    main()

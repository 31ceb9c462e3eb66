"""A flowgraph that sends 0, 1, 2, ... as 1,200 ticks: gnuradio_rig.py ADDRESS push|pub tags|raw VLEN."""
import signal
import sys
import time

import pmt
from gnuradio import blocks, gr, zeromq

address, sink_kind, framing, vlen = sys.argv[1], sys.argv[2], sys.argv[3], int(sys.argv[4])
# A tag of each serialised form. tag-header.hex is the header of this flowgraph's first frame, from GNU Radio 3.10.
values = [
    pmt.PMT_T, pmt.PMT_NIL, pmt.from_long(-5), pmt.from_long(1 << 40), pmt.from_uint64(7), pmt.from_double(1e7),
    pmt.from_complex(1j), pmt.make_tuple(pmt.from_uint64(1), pmt.from_double(0.5)),
    pmt.to_pmt({"gain": 3, "name": "iq"}), pmt.make_vector(2, pmt.PMT_F), pmt.cons(pmt.PMT_T, pmt.PMT_F),
    pmt.init_u8vector(3, [1, 2, 3]), pmt.init_s16vector(1, [1]), pmt.init_s32vector(1, [1]),
    pmt.init_f32vector(2, [1, 2]), pmt.init_f64vector(1, [1]), pmt.init_c32vector(1, [1j]), pmt.init_c64vector(1, [1j]),
]
tags = [gr.tag_utils.python_to_tag((i, pmt.intern("key"), value, pmt.PMT_F)) for i, value in enumerate(values)]
source = blocks.vector_source_f(list(range(4800)), False, vlen, tags)
if sink_kind == "pub":
    sink = zeromq.pub_sink(gr.sizeof_float, vlen, address, 100, framing == "tags", -1, "iq")
else:
    sink = zeromq.push_sink(gr.sizeof_float, vlen, address, 100, framing == "tags")
graph = gr.top_block()
graph.connect(source, sink)

# A PUB sink tells nobody when its subscriber has come, so the test says when to start.
signal.signal(signal.SIGINT, lambda *_: graph.start(101))
print("bound", flush=True)
time.sleep(120)

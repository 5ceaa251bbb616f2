#!/bin/sh
# The DAG's scripts. They need only Python 3.9, so no virtual environment has to be active.
[ "$1" = end-pass ] && exit 1
# From the folder of another campaign, search.dag finds that one's script.
[ "$1" = start-pass ] && [ "${4:-@token}" != @token ] && exit 127

# With no room to write, DAGMan runs a POST script again later, and the job keeps its tries.
if ! (date >dag/.room.$$ && rm dag/.room.$$) 2>/dev/null; then
    rm -f dag/.room.$$
    [ "$1" = accept ] && exit @no_room
    exit 127
fi

python=@python
[ -x "$python" ] || python=python3
"$python" -I -S node/worker.pyz "$@@" >>dag/steward.log 2>&1
status=$?
if [ "$1" = start-pass ] && [ $status -ne 0 ] && [ $status -ne @complete ]; then
    exit 127
fi
exit $status

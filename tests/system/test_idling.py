from tests.server import is_alive, until
from tests.system.test_faults import run_processes


def test_an_idle_worker_gives_its_memory_back_and_still_works(server):
    server.environment["BILEX_IDLE_SECONDS"] = "3"
    owner = server.start_with_sample().user("owner")
    owner.run(1, "updates", quick=True)
    (used,) = run_processes(server)
    memory = used.memory_info().rss
    until(lambda: not is_alive(used))
    (bare,) = until(lambda: [process for process in run_processes(server) if is_alive(process)])
    assert bare.memory_info().rss < memory
    assert owner.run(1, "updates", quick=True)["status"] == "done"
    assert "ERROR" not in server.log.read_text()

from helpers import store_run


def test_an_unknown_run_gets_the_nearest(cli):
    run = store_run(k=1)
    assert f'The nearest is "{run}"' in cli("publish", run[:-1] + "z", code=2).err

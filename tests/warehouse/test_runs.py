def test_an_unknown_run_gets_the_nearest(cli, class_run):
    assert f'The nearest is "{class_run}"' in cli("publish", class_run[:-1] + "z", code=2).err

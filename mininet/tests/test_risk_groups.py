from driver import Session, eventually


def test_risk_group_fails_and_restores_its_links():
    with Session("mininet/tests/networks/one-duct.yaml", "--switch", "reference") as lab:

        def states():
            return [link["state"] for link in lab.show("links")["links"]]

        lab.type("fail duct")
        eventually(lambda: states() == ["down", "down", "up"], "the duct's links are down")
        lab.type("restore duct")
        eventually(lambda: states() == ["up", "up", "up"], "they are up again")

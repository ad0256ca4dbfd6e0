from solvers.notices import Cancelled


def cancel_at_third_report():
    """A progress function, and the list of the shares that it is told."""
    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) == 3:
            raise Cancelled

    return progress, shares

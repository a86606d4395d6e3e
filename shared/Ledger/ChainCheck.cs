namespace Calibration.Ledger;

/// <summary>What can be wrong with a history.</summary>
public enum ChainFault
{
    /// <summary>The event's content does not give its hash.</summary>
    EventChanged,

    /// <summary>It gives its hash, but the log has another.</summary>
    EventRewritten,

    /// <summary>The log does not have it.</summary>
    EventNotLogged,

    /// <summary>It does not follow from the event before it.</summary>
    ChainBroken,

    /// <summary>Its version is not above the one before it.</summary>
    EventOutOfOrder,

    /// <summary>From this version, events are missing before a later one.</summary>
    EventsMissing,

    /// <summary>The history ends before this version, and the log goes on.</summary>
    HistoryCutShort,
}

/// <summary>Holds one stream's events against each other and against the log, in constant memory.</summary>
/// <param name="report">Is told each fault, and its version.</param>
public sealed class ChainCheck(Action<ChainFault, long> report)
{
    private long lastStored;
    private long lastLogged;
    private string previous = "";

    /// <summary>Takes the next version: what the store has there, and the hash that the log has. Either may be absent.</summary>
    public void Take(long version, ChainedEvent? stored, string? logged)
    {
        lastLogged = logged is null ? lastLogged : Math.Max(lastLogged, version);
        if (stored is null)
        {
            return;
        }

        if (version <= lastStored)
        {
            report(ChainFault.EventOutOfOrder, version);
            return;
        }

        var follows = version == lastStored + 1;
        if (!follows)
        {
            report(ChainFault.EventsMissing, lastStored + 1);
        }

        ChainFault? fault = logged switch
        {
            _ when !stored.IsIntact() => ChainFault.EventChanged,
            null => ChainFault.EventNotLogged,
            _ when logged != stored.Hash => ChainFault.EventRewritten,
            _ when follows && stored.Link.Previous != previous => ChainFault.ChainBroken,
            _ => null,
        };
        if (fault is { } found)
        {
            report(found, version);
        }

        // The next event is held against the log's hash, so that one change is not blamed on its neighbour too.
        (lastStored, previous) = (version, logged ?? stored.Hash);
    }

    public void End()
    {
        if (lastLogged > lastStored)
        {
            report(ChainFault.HistoryCutShort, lastStored + 1);
        }
    }
}

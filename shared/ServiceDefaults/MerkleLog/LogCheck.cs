using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Api;
using Grpc.Core;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>What a service does with its events, beyond their chains, in a check of a whole lab.</summary>
public interface IHistoryReader
{
    /// <summary>The next event. They come by stream and version.</summary>
    void Take(ChainedEvent stored);

    /// <summary>
    /// Comes after each page of events, for work that asks other services. The last stream may go on unless the page is
    /// the last.
    /// </summary>
    Task PauseAsync(Checkpoint checkpoint, bool last, CancellationToken cancellation);
}

/// <summary>
/// Checks all that one service holds of a lab: each chain against the log, and the log against its checkpoints. It
/// holds a page at a time.
/// </summary>
public static class LogCheck
{
    public static async Task CheckAsync(
        this LabLogs logs,
        string service,
        Checkpoints? since,
        AuditFindings findings,
        IHistoryReader? reader,
        CancellationToken cancellation
    )
    {
        LogView view;
        try
        {
            view = await logs.ViewAsync(findings.Report.LabId, cancellation);
        }
        catch (RefusalException damaged) when (damaged.Code == StatusCode.DataLoss)
        {
            findings.Add("log_damaged", new(service));
            return;
        }

        await using (view)
        {
            findings.Against(view.Checkpoint);
            await CheckTreeAsync(view, since.Of(service, findings.Report.LabId), findings, cancellation);
            await CheckChainsAsync(view, findings, reader, cancellation);
        }
    }

    private static async Task CheckChainsAsync(
        LogView view,
        AuditFindings findings,
        IHistoryReader? reader,
        CancellationToken cancellation
    )
    {
        (string? Stream, ChainCheck? Chain) present = default;
        await foreach (var page in view.PagesAsync(cancellation))
        {
            foreach (var row in page)
            {
                if (row.Stream != present.Stream)
                {
                    present.Chain?.End();
                    present = (row.Stream, findings.Chain(view.Checkpoint.Service, row.Stream));
                }

                present.Chain!.Take(row.Version, row.Stored, row.LoggedHash);
                if (row.Stored is not null)
                {
                    findings.Report.EventCount++;
                    reader?.Take(row.Stored);
                }
            }

            await (reader?.PauseAsync(view.Checkpoint, last: false, cancellation) ?? Task.CompletedTask);
        }

        present.Chain?.End();
        await (reader?.PauseAsync(view.Checkpoint, last: true, cancellation) ?? Task.CompletedTask);
    }

    // The tree is built again from its entries. After the first that is wrong, every higher node is too, so only that one is told.
    private static async Task CheckTreeAsync(
        LogView view,
        Checkpoint? earlier,
        AuditFindings findings,
        CancellationToken cancellation
    )
    {
        var (present, tree) = (view.Checkpoint, new MerkleFrontier());
        var (wrong, extends) = ((long?)null, false);
        for (
            var next = long.MinValue;
            await view.EntriesAsync(next, cancellation) is [.., var last] entries;
            next = last.Position + 1
        )
        {
            foreach (var (position, hash, nodes) in entries)
            {
                var expected = tree.Size;
                if (!tree.Add(hash).AsSpan().SequenceEqual(nodes) || position != expected)
                {
                    wrong ??= expected;
                }

                extends |= tree.Size == earlier?.Size && Convert.ToHexStringLower(tree.Root) == earlier.Root;
            }
        }

        if ((wrong ?? (tree.Size < present.Size ? tree.Size : null)) is { } first)
        {
            findings.Add("log_entry_changed", new(present.Service), first);
        }
        else if (Convert.ToHexStringLower(tree.Root) != present.Root)
        {
            findings.Add("log_damaged", new(present.Service));
        }

        if (earlier is not null)
        {
            Trust.CheckGrowth(earlier, present, extends, findings);
        }
    }
}

using Calibration.Contracts.Client;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Ledgers;

/// <summary>What a row would do to the register.</summary>
/// <param name="Apply">Null if it changes nothing.</param>
internal sealed record RowPlan(bool IsNew, Func<UnitOfWork, Task>? Apply, string NewCustomer = "");

/// <summary>
/// Imports one kind of ledger. The whole file is judged first, and that answer is kept. Its rows are then written a few at a time,
/// each batch under an id of its own, so that a long file holds nobody up and a repeat of an interrupted request finishes it.
/// </summary>
internal abstract class Importer<TRow>(DateOnly today)
    where TRow : class
{
    private const int Batch = 200;

    protected static string Reason => Texts.Get("register.from_ledger").Chinese;

    protected DateOnly Today => today;

    public async Task<LedgerImport> ImportAsync(
        Journal journal,
        ServerCallContext call,
        ImportLedgerRequest request,
        LedgerFile<TRow> file
    )
    {
        var report = new LedgerImport { IgnoredHeadings = { file.IgnoredHeadings } };
        var rows = Screen(file, report);
        report = await journal.WriteAsync(call, request, work =>
            JudgeAsync(work.Session, request, rows, report.Clone())
        );
        var bad = report.Faults.Select(fault => (fault.Sheet, fault.Row)).ToHashSet();
        foreach (
            var (index, batch) in rows.Where(row => report.Applied && !bad.Contains((row.Sheet, row.Number)))
                .Select(row => row.Value!)
                .Chunk(Batch)
                .Index()
        )
        {
            await journal.WriteAsync(
                call,
                new ImportLedgerRequest { RequestId = $"{request.RequestId}/{index + 1}" },
                async work =>
                {
                    await LockAsync(work);
                    var plan = await PlannerAsync(work.Session, batch);
                    foreach (var apply in batch.Select(row => plan(row).Apply).OfType<Func<UnitOfWork, Task>>())
                    {
                        await apply(work);
                    }

                    return new LedgerImport();
                }
            );
        }

        return report;
    }

    /// <summary>Refuses what a request would be refused for.</summary>
    protected static void Validate<T>(IValidator<T> validator, T value)
    {
        if (validator.Validate(value).Errors is [_, ..] failures)
        {
            throw Refusal.Of(
                StatusCode.InvalidArgument,
                "INVALID_REQUEST",
                [
                    .. failures.Select(failure => new FieldError(
                        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(failure.PropertyName.Split('.')[^1]),
                        (Text)failure.CustomState
                    )),
                ]
            );
        }
    }

    protected virtual Task LockAsync(UnitOfWork work) => work.LockRegisterAsync();

    /// <summary>The keys under which two rows may be the same entry.</summary>
    protected abstract IEnumerable<string> KeysOf(TRow row);

    protected virtual bool AreSame(TRow one, TRow other) => true;

    /// <summary>Reads what the register has of these rows. The planner throws a refusal for a bad one.</summary>
    protected abstract Task<Func<TRow, RowPlan>> PlannerAsync(IQuerySession session, IReadOnlyList<TRow> rows);

    private static LedgerFault Fault(LedgerRow<TRow> row, string cell, string field, Text cause) =>
        new()
        {
            Sheet = row.Sheet,
            Row = row.Number,
            Cell = cell,
            Field = field,
            Message = cause.English,
            MessageZh = cause.Chinese,
        };

    // The faults that the file has in itself.
    private List<LedgerRow<TRow>> Screen(LedgerFile<TRow> file, LedgerImport report)
    {
        var (good, seen) = (new List<LedgerRow<TRow>>(), new Dictionary<string, List<LedgerRow<TRow>>>());
        foreach (var row in file.Rows)
        {
            if (row.Value is not { } value)
            {
                report.Faults.AddRange(row.Faults.Select(fault => Fault(row, fault.Cell, fault.Heading, fault.Cause)));
            }
            else if (
                KeysOf(value)
                    .SelectMany(key => seen.GetValueOrDefault(key) ?? [])
                    .FirstOrDefault(earlier => AreSame(earlier.Value!, value)) is
                { } first
            )
            {
                report.Faults.Add(
                    Fault(row, "", "", Texts.Get("refusal.row_repeated", $"{first.Sheet} {first.Number}".Trim()))
                );
            }
            else
            {
                good.Add(row);
                foreach (var key in KeysOf(value))
                {
                    seen[key] = [.. seen.GetValueOrDefault(key) ?? [], row];
                }
            }
        }

        return good;
    }

    private async Task<LedgerImport> JudgeAsync(
        IQuerySession session,
        ImportLedgerRequest request,
        List<LedgerRow<TRow>> rows,
        LedgerImport report
    )
    {
        var (planner, customers) = (
            await PlannerAsync(session, [.. rows.Select(row => row.Value!)]),
            new List<string>()
        );
        foreach (var row in rows)
        {
            try
            {
                var plan = planner(row.Value!);
                _ = plan switch
                {
                    { IsNew: true } => report.Added++,
                    { Apply: null } => report.Unchanged++,
                    _ => report.Updated++,
                };
                customers.Add(plan.NewCustomer);
            }
            catch (Refusal refusal)
            {
                report.Faults.AddRange(refusal.Error.Fields.Select(fault => Fault(row, "", fault.Field, fault.Cause)));
            }
        }

        List<LedgerFault> faults =
        [
            .. report.Faults.OrderBy(fault => fault.Sheet, StringComparer.Ordinal).ThenBy(fault => fault.Row),
        ];
        report.Faults.Clear();
        report.Faults.AddRange(faults);
        report.NewCustomers.AddRange(customers.Where(name => name.Length > 0).DistinctBy(Register.Key));
        report.Bad = faults.DistinctBy(fault => (fault.Sheet, fault.Row)).Count();
        report.Applied = !request.DryRun && (report.Bad == 0 || request.SkipBadRows);
        return report;
    }
}

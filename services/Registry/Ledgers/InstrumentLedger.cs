using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology;
using Calibration.Records;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Marten;
using Status = Calibration.Contracts.V1.Instrument.Types.Status;

namespace Calibration.Registry.Ledgers;

/// <summary>A row is the instrument with its serial, unless their makers or models differ. Its last certificate becomes a paper result.</summary>
internal sealed class InstrumentLedger(DateOnly today) : Importer<DeviceRow>(today)
{
    private static readonly InstrumentValidator Validator = new();
    private static readonly PaperResultValidator ResultValidator = new();

    public static DeviceRow RowOf(InstrumentState instrument, string customer)
    {
        var (details, result) = (instrument.Details, instrument.Standing.LastOrDefault() ?? new());
        var device = new Device(details.Device) { Certificate = result.Number, ValidUntil = result.ValidUntil };
        Take(AreaName(details), area => (device.Piston ??= new()).A0Cm2 = area);
        Take("lambdaPerMpa", lambda => (device.Piston ??= new()).LambdaPerMpa = lambda);
        return new(device)
        {
            AssetNumber = details.AssetNumber,
            Customer = customer,
            Location = details.Location,
            Procedure = details.Procedure,
            Mandatory = details.Mandatory,
            IntervalMonths = details.HasIntervalMonths ? details.IntervalMonths : null,
            VerifiedOn = result.Date.Day(),
            VerifiedBy = result.Issuer,
            Passed = result.Verdict switch
            {
                Verdict.Pass => true,
                Verdict.Fail => false,
                _ => null,
            },
            ApMaxCm2 = result.Values.TryGetValue("apMaxCm2", out var atLimit) ? atLimit : null,
            Status = instrument.Status switch
            {
                Status.Retired => LedgerStatus.Retired,
                Status.OutOfService => LedgerStatus.OutOfService,
                _ => LedgerStatus.InService,
            },
            Remarks = details.Remarks,
        };

        void Take(string name, Action<double> set)
        {
            if (result.Values.TryGetValue(name, out var value))
            {
                set(value);
            }
        }
    }

    protected override IEnumerable<string> KeysOf(DeviceRow row) => [Register.Key(row.Device.Serial)];

    protected override bool AreSame(DeviceRow one, DeviceRow other) => one.Device.MayBe(other.Device);

    protected override async Task<Func<DeviceRow, RowPlan>> PlannerAsync(
        IQuerySession session,
        IReadOnlyList<DeviceRow> rows
    )
    {
        var known = (await session.InstrumentsWithAsync(rows.Select(row => row.Device.Serial))).ToLookup(instrument =>
            instrument.SerialKey
        );
        var owners = (
            await session.CustomersLikeAsync([.. rows.Select(row => new CustomerDetails { Name = row.Customer })])
        ).ToDictionary(customer => customer.NameKey, customer => customer.Id);
        var taken = new HashSet<string>();
        return row =>
        {
            var old = known[Register.Key(row.Device.Serial)]
                .Where(instrument => !taken.Contains(instrument.Id))
                .Matching(row.Device, "serial");
            var (details, owner) = (Merge(old?.Details.Clone() ?? new(), row), Register.Key(row.Customer));
            var isNewOwner = owner.Length > 0 && !owners.ContainsKey(owner);
            details.CustomerId = owners.GetValueOrDefault(owner, details.CustomerId);
            RequestChecks.CheckValues(details);
            Validate(Validator, details);
            if (isNewOwner)
            {
                Validate(new CustomerValidator(), new() { Name = row.Customer });
            }

            List<object> events = [.. StatusOf(old, row), .. ResultOf(old, row, details)];
            taken.Add(old?.Id ?? "");
            return new(
                old is null,
                isNewOwner || events.Count > 0 || !details.Says(old?.Details) ? ApplyAsync : null,
                isNewOwner ? row.Customer : ""
            );

            async Task ApplyAsync(UnitOfWork work)
            {
                if (isNewOwner)
                {
                    details.CustomerId = owners[owner] = work.Save(
                        work.NewCustomer(),
                        new() { Name = row.Customer }
                    ).Id;
                }

                var instrument = old is null ? work.NewInstrument() : await work.LoadAsync<InstrumentState>(old.Id);
                await work.SaveAsync(
                    instrument,
                    [.. InstrumentBook.Describe(instrument.State, details, Reason), .. events]
                );
            }
        };
    }

    private static string AreaName(InstrumentDetails details) =>
        Procedures.Find(details.Procedure)?.Drift(details.Device)?.Value is "areaCm2" ? "areaCm2" : "a0Cm2";

    private static InstrumentDetails Merge(InstrumentDetails details, DeviceRow row)
    {
        details.MergeFrom(
            new InstrumentDetails
            {
                AssetNumber = row.AssetNumber,
                Location = row.Location,
                Procedure = row.Procedure,
                Remarks = row.Remarks,
            }
        );
        details.Device = row.Device.Nameplate().Into(details.Device);
        details.Mandatory = row.Mandatory ?? details.Mandatory;
        if (row.IntervalMonths is { } months)
        {
            details.IntervalMonths = months;
        }

        return details;
    }

    private static IEnumerable<object> StatusOf(InstrumentState? old, DeviceRow row) =>
        row.Status switch
        {
            LedgerStatus.Retired => Status.Retired,
            LedgerStatus.OutOfService => Status.OutOfService,
            LedgerStatus.InService => Status.InService,
            _ => (Status?)null,
        }
            is { } status
        && status != (old?.Status ?? Status.InService)
            ? [new InstrumentStatusSet(status, Reason)]
            : [];

    private IEnumerable<object> ResultOf(InstrumentState? old, DeviceRow row, InstrumentDetails details)
    {
        var given = new InstrumentResult
        {
            Number = row.Device.Certificate,
            Date = row.VerifiedOn.Iso(),
            ValidUntil = row.Device.ValidUntil,
            Issuer = row.VerifiedBy,
        };
        Put(AreaName(details), row.Device.Piston is { HasA0Cm2: true } ? row.Device.Piston.A0Cm2 : null);
        Put("lambdaPerMpa", row.Device.Piston is { HasLambdaPerMpa: true } ? row.Device.Piston.LambdaPerMpa : null);
        Put("apMaxCm2", row.ApMaxCm2);
        var twin = old?.Twin(given);
        if (
            (given is { Number: "", Date: "", ValidUntil: "", Values.Count: 0 } && row.Passed != false)
            || twin is { Paper: false }
        )
        {
            return [];
        }

        var result = twin?.Clone()
            ?? new()
            {
                Verdict =
                    Procedures.Find(details.Procedure)?.IsCalibration == true
                        ? Verdict.Calibrated
                        : Verdict.Unspecified,
            };
        result.MergeFrom(
            new InstrumentResult(given)
            {
                Verdict = row.Passed switch
                {
                    true => Verdict.Pass,
                    false => Verdict.Fail,
                    _ => Verdict.Unspecified,
                },
            }
        );
        RequestChecks.CheckValues(result);
        Validate(ResultValidator, result);
        Register.RefuseFuture(result.Date, "date", Today);
        if (
            (result, row) is
            ({ ValidUntil: "", Verdict: not Verdict.Fail }, { VerifiedOn: { } day, IntervalMonths: { } months })
        )
        {
            result.ValidUntil = Validity.LastDay(day, months).Iso();
        }

        return twin is null ? [InstrumentBook.FromPaper(result)]
            : twin.Equals(result) ? []
            : [new ResultWithdrawn(twin.Id, Reason), InstrumentBook.FromPaper(result)];

        void Put(string name, double? value)
        {
            if (value is { } number)
            {
                given.Values[name] = number;
            }
        }
    }
}

using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Walking;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.LabProcedures;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.Standards;
using FluentValidation;
using Google.Protobuf;
using Marten;

namespace Calibration.Registry.Preparation;

/// <summary>Makes the register say what a record's heading does, so that the record is then judged on its own values.</summary>
internal static class RegisterFromRecord
{
    private static string Reason => Texts.Get("register.from_record").Chinese;

    public static async Task<RegisteredRecord> RunAsync(UnitOfWork work, Record record)
    {
        // This refuses an unknown procedure. The lab's own is known, though the record does not bring its text.
        if ((await work.Session.DefinedProceduresAsync(work.Lab)).All(own => own.Procedure != record.Procedure))
        {
            _ = Procedures.Of(record);
        }

        await work.LockRegisterAsync();
        await work.LockStandardsAsync();
        var instrument = await InstrumentAsync(work, record, await CustomerAsync(work, record));
        var standard = await StandardAsync(work, record.Standard, StandardUses.Standard);
        var meter = await StandardAsync(work, record.Meter, StandardUses.Meter);
        var auxiliaries = new List<StandardState>();
        foreach (
            var (index, given) in record
                .Auxiliaries.Index()
                .DistinctBy(each => (Register.Key(each.Item.Serial), each.Item.Quantity()))
        )
        {
            auxiliaries.Add((await StandardAsync(work, given, StandardUses.Auxiliary(index)))!);
        }

        if (record.MeasurementStandard is { Name.Length: > 0 } cited && standard is not null)
        {
            var old = (await work.Session.Query<MeasurementStandardState>().ToListAsync()).FirstOrDefault(setUp =>
                setUp.IsNamed(cited.Name)
            );
            var stream = old is null
                ? work.NewMeasurementStandard()
                : await work.LoadAsync<MeasurementStandardState>(old.Id);
            work.Describe(
                stream,
                SetUpDetails(old, record, meter is null ? [standard] : [standard, meter], auxiliaries),
                Reason
            );
        }

        return new()
        {
            CustomerId = instrument.Details.CustomerId,
            InstrumentId = instrument.Id,
            StandardId = standard?.Id ?? "",
            MeterId = meter?.Id ?? "",
        };
    }

    /// <summary>An instrument's details, with what a record says of it.</summary>
    public static InstrumentDetails InstrumentDetails(InstrumentState? old, Record record, string customerId)
    {
        var (given, procedure) = (record.Instrument, Procedures.Find(record.Procedure));
        if (old is null && given.IsNamedOnly())
        {
            throw Refuse.NotFound("record.instrument.serial", "instrument_unknown", given.Serial);
        }

        var details = old?.Details.Clone() ?? new();
        details.Device = given.IsNamedOnly() ? details.Device : given.Nameplate().Over(details.Device);
        details.CustomerId = customerId.Or(details.CustomerId);
        details.Procedure = details.Settings is null ? record.Procedure : details.Procedure;
        if (procedure?.MandatoryField is { } field && procedure.Body.ValueIn(record) is IMessage body)
        {
            details.Mandatory = field.ValueIn(body) is true || (given.IsNamedOnly() && details.Mandatory);
        }

        return details;
    }

    /// <summary>The events by which a standard comes to be as a record describes it.</summary>
    public static IEnumerable<object> Describe(
        StandardState? standard,
        Device given,
        bool isAuxiliary,
        DateTimeOffset now
    )
    {
        var details = standard?.Details.Clone() ?? new() { Auxiliary = isAuxiliary };
        details.Device = given.Nameplate().Over(details.Device);
        var events = StandardBook.Describe(standard, details, Reason);

        // A record does not say when its standard's certificate was issued. What only the register knows of that stays.
        var cited = StandardBook.CertificateIn(given) ?? new();
        var old = standard?.Certificate(given.Certificate);
        var certificate = new StandardCertificate(old?.Certificate ?? cited)
        {
            ValidUntil = cited.ValidUntil,
            Values = cited.Values,
            Issuer = cited.Issuer.Or(old?.Certificate.Issuer ?? ""),
        };
        if (given.CertifiedPoints.Count == 0 && old?.Certificate.Values is { CertifiedPoints.Count: > 0 } known)
        {
            certificate.Values = new(cited.Values ?? new()) { CertifiedPoints = { known.CertifiedPoints } };
        }

        if (given.TracedTo.Length > 0 && certificate.Chain.LastOrDefault()?.Device.Name != given.TracedTo)
        {
            certificate.Chain.Clear();
            certificate.Chain.Add(
                new OutsideStandard
                {
                    Device = new() { Name = given.TracedTo, Primary = IsPrimary(given.TracedTo) },
                }
            );
        }

        var citesNone = cited.CalculateSize() == 0 && standard?.Certificates.Count > 0;
        var isFixed = certificate.Failed || Certifying.Objection(standard, cited.Number, "") is not null;
        return citesNone || isFixed || certificate.Says(old?.Certificate)
            ? events
            : events.Append(new CertificateRecorded(certificate, old?.Time ?? now, Reason));
    }

    /// <summary>
    /// The details of a 计量标准, with what a record says of it. It gains the record's procedure and standards, and loses
    /// none.
    /// </summary>
    public static MeasurementStandardDetails SetUpDetails(
        MeasurementStandardState? old,
        Record record,
        IEnumerable<StandardState> standards,
        IEnumerable<StandardState> auxiliaries
    )
    {
        var cited = record.MeasurementStandard;
        var details = old?.Details.Clone() ?? new() { Name = cited.Name };
        details.Range = cited.Range.Or(details.Range);
        details.Uncertainty = cited.Uncertainty.Or(details.Uncertainty);
        AddNew(details.Procedures, [record.Procedure]);
        AddNew(details.StandardIds, standards.Select(standard => standard.Id));
        AddNew(
            details.AuxiliaryIds,
            auxiliaries
                .Where(auxiliary => !auxiliary.IsWeightSet)
                .Select(auxiliary => auxiliary.Id)
                .Except(details.StandardIds)
        );
        if (
            details.Certificates.FirstOrDefault(known =>
                known.Number == cited.Certificate && known.ValidUntil == cited.ValidUntil
            ) is
            { } same
        )
        {
            same.Issuer = cited.Issuer.Or(same.Issuer);
        }
        else if (cited is { Certificate.Length: > 0, ValidUntil.Length: > 0 })
        {
            details.Certificates.Add(
                new AssessmentCertificate
                {
                    Number = cited.Certificate,
                    ValidUntil = cited.ValidUntil,
                    Issuer = cited.Issuer,
                }
            );
        }
        else if (old is null)
        {
            throw Refuse.Invalid("record.measurementStandard", "assessment_needed");
        }

        return details;

        static void AddNew(Google.Protobuf.Collections.RepeatedField<string> list, IEnumerable<string> names) =>
            list.AddRange([.. names.Except(list)]);
    }

    // A record has only the name. A 副基准 and a 工作基准 stand below the primary standard.
    private static bool IsPrimary(string name) =>
        name.Contains("national primary", StringComparison.OrdinalIgnoreCase)
        || (Has(name, "国家") && Has(name, "基准") && !Has(name, "副基准") && !Has(name, "工作基准"));

    private static bool Has(string name, string word) => name.Contains(word, StringComparison.Ordinal);

    private static async Task<string> CustomerAsync(UnitOfWork work, Record record)
    {
        if (string.IsNullOrWhiteSpace(record.Customer))
        {
            return "";
        }

        var known = await work.Session.CustomersLikeAsync(new CustomerDetails { Name = record.Customer });
        var customer = known.Count == 0 ? work.NewCustomer() : await work.LoadAsync<CustomerState>(known[0].Id);
        var details = customer.State?.Details ?? new() { Name = record.Customer };
        return work.Save(customer, new(details) { Address = record.CustomerAddress.Or(details.Address) }).Id;
    }

    private static async Task<Instrument> InstrumentAsync(UnitOfWork work, Record record, string customerId)
    {
        var old = await work.Session.FindInstrumentAsync(
            record.Instrument,
            record.Customer,
            "record.instrument.serial"
        );
        var instrument = old is null ? work.NewInstrument() : await work.LoadAsync<InstrumentState>(old.Id);
        return await work.SaveAsync(
            instrument,
            InstrumentBook.Describe(instrument.State, InstrumentDetails(old, record, customerId), Reason)
        );
    }

    private static async Task<StandardState?> StandardAsync(UnitOfWork work, Device? given, string field)
    {
        if (given is null)
        {
            return null;
        }

        var isAuxiliary = field is not (StandardUses.Standard or StandardUses.Meter);
        var known = (await work.Session.KnownStandards().WithSerials(given.Serial).ToListAsync())
            .Where(standard => MayStandAt(field, standard, given))
            .OrderBy(standard => standard.LabId != work.Lab)
            .ThenBy(standard => standard.Details.Auxiliary != isAuxiliary)
            .FirstOrDefault(standard => standard.LabId == work.Lab || standard.Details.Device.MayBe(given));
        if (known is not null && (given.IsNamedOnly() || known.LabId != work.Lab || known.IsWeightSet))
        {
            return known;
        }

        var standard = known is null ? work.NewStandard() : await work.LoadAsync<StandardState>(known.Id);
        var version = standard.Version;
        if (known is null && await VerifiedGaugeAsync(work, given, field) is { } gauge)
        {
            standard.Append(
                new StandardRegistered(
                    new()
                    {
                        Device = gauge.Details.Device,
                        InstrumentId = gauge.Id,
                        Auxiliary = isAuxiliary,
                    }
                )
            );
            await work.CatchUpAsync(standard, gauge);
        }

        standard.Append(given.IsNamedOnly() ? [] : Describe(standard.State, given, isAuxiliary, work.Now));
        work.Announce(standard, version);
        return standard.State.OrThrow(() =>
            Refuse.NotFound($"record.{field}.serial", "standard_unknown", given.Serial)
        );
    }

    // A gauge's weights often have its serial, and no range.
    private static bool MayStandAt(string field, StandardState standard, Device given)
    {
        var device = standard.Details.Device;
        var isMain = field is StandardUses.Standard or StandardUses.Meter;
        if (given.Range is not null && !standard.IsWeightSet)
        {
            return device.Quantity() == given.Quantity() && !(isMain && standard.Details.Auxiliary);
        }

        return isMain
            ? !standard.Details.Auxiliary && device.IsMeter() == (field == StandardUses.Meter)
            : standard.Details.Auxiliary || given.IsNamedOnly();
    }

    // A record that describes its standard means the gauge verified here only if it cites that gauge's document.
    private static async Task<InstrumentState?> VerifiedGaugeAsync(UnitOfWork work, Device given, string field) =>
        (await work.Session.InstrumentsWithAsync(given.Serial))
            .Where(instrument =>
                instrument.Standing.Any(result =>
                    result is { Paper: false, Verdict: not Verdict.Fail }
                    && (given.IsNamedOnly() || result.Number == given.Certificate)
                )
            )
            .Matching(given, $"record.{field}.serial");
}

internal sealed class RegisterFromRecordValidator : AbstractValidator<RegisterFromRecordRequest>
{
    public RegisterFromRecordValidator() =>
        RuleFor(request => request.Record)
            .Required()
            .ChildRules(rules =>
            {
                rules.RuleFor(record => record.Customer).AtMost(200);
                rules.RuleFor(record => record.Instrument).Required().SetValidator(new DeviceValidator());
                rules.RuleFor(record => record.Standard).SetValidator(new DeviceValidator());
                rules.RuleFor(record => record.Meter).SetValidator(new DeviceValidator());
                rules.RuleForEach(record => record.Auxiliaries).SetValidator(new DeviceValidator(anyUnit: true));
                rules
                    .RuleFor(record => record.MeasurementStandard)
                    .ChildRules(cited =>
                    {
                        cited.RuleFor(setUp => setUp.Name).AtMost(200);
                        cited.RuleFor(setUp => setUp.Certificate).AtMost(100);
                        cited.RuleFor(setUp => setUp.ValidUntil).Day();
                    });
            });
}

using Calibration.Contracts.Evaluating;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Preparation;
using Calibration.Registry.Standards;
using FluentValidation;
using Google.Protobuf;

namespace Calibration.Registry.Ledgers;

/// <summary>Makes the register say what a record's heading does, so that the record is then judged on its own values.</summary>
internal static class RecordHeadings
{
    private static string Reason => Texts.Get("register.from_record").Chinese;

    public static async Task<RegisteredRecord> RegisterAsync(UnitOfWork work, Record record)
    {
        await work.LockRegisterAsync();
        await work.LockStandardsAsync();
        var customerId = await CustomerAsync(work, record.Customer);
        var instrument = await InstrumentAsync(work, record, customerId);
        return new()
        {
            CustomerId = instrument.Details.CustomerId,
            InstrumentId = instrument.Id,
            StandardId = await StandardAsync(work, record.Standard, "standard"),
            MeterId = await StandardAsync(work, record.Meter, "meter"),
        };
    }

    private static async Task<string> CustomerAsync(UnitOfWork work, string name) =>
        string.IsNullOrWhiteSpace(name) ? ""
        : await work.Session.CustomersLikeAsync(new CustomerDetails { Name = name }) is [var known, ..] ? known.Id
        : work.Save(work.NewCustomer(), new() { Name = name }).Id;

    private static async Task<Instrument> InstrumentAsync(UnitOfWork work, Record record, string customerId)
    {
        var (given, procedure) = (record.Instrument, Procedures.Of(record));
        var old = (await work.Session.InstrumentsWithAsync(given.Serial)).Matching(given, "record.instrument.serial");
        var details = old?.Details.Clone()
            ?? (
                given.IsNamedOnly()
                    ? throw Refuse.NotFound("record.instrument.serial", "instrument_unknown", given.Serial)
                    : new()
            );
        details.Device =
            old is null ? given.Nameplate()
            : given.IsNamedOnly() ? details.Device
            : given.Nameplate().Over(details.Device);
        details.CustomerId = customerId.Or(details.CustomerId);
        details.Procedure = details.Settings is null ? procedure.Id : details.Procedure;
        if (
            procedure.MandatoryField() is { } field
            && procedure.Body.Accessor.GetValue(record) is IMessage body
            && (body.Has(field) || !given.IsNamedOnly())
        )
        {
            details.Mandatory = body.Has(field);
        }

        var instrument = old is null ? work.NewInstrument() : await work.LoadAsync<InstrumentState>(old.Id);
        return await work.SaveAsync(instrument, InstrumentBook.Describe(instrument.State, details, Reason));
    }

    private static async Task<string> StandardAsync(UnitOfWork work, Device? given, string field)
    {
        if (given is null)
        {
            return "";
        }

        var known = (await work.Session.StandardsWithAsync(given.Serial))
            .Where(standard =>
                given.Range is null
                    ? standard.Details.Device.Quantity().Length > 0 == (field == "meter")
                    : standard.Details.Device.Quantity() == given.Quantity()
            )
            .OrderBy(standard => standard.LabId != work.Lab)
            .FirstOrDefault(standard => standard.LabId == work.Lab || standard.Details.Device.MayBe(given));
        if (known is not null && (given.IsNamedOnly() || known.LabId != work.Lab))
        {
            return known.Id;
        }

        var standard = known is null ? work.NewStandard() : await work.LoadAsync<StandardState>(known.Id);
        var version = standard.Version;
        if (known is null && await VerifiedGaugeAsync(work, given) is { } gauge)
        {
            standard.Append(new StandardRegistered(new() { Device = gauge.Details.Device, InstrumentId = gauge.Id }));
            await work.CatchUpAsync(standard, gauge);
        }

        if (!given.IsNamedOnly())
        {
            Describe(work, standard, given);
        }

        work.Announce(standard, version);
        return standard.State?.Id ?? throw Refuse.NotFound($"record.{field}.serial", "standard_unknown", given.Serial);
    }

    // A record that describes its standard means the gauge verified here only if it cites that gauge's document.
    private static async Task<InstrumentState?> VerifiedGaugeAsync(UnitOfWork work, Device given) =>
        (await work.Session.InstrumentsWithAsync(given.Serial))
            .Where(instrument =>
                instrument.Standing.Any(result =>
                    result is { Paper: false, Verdict: not Verdict.Fail }
                    && (given.IsNamedOnly() || result.Number == given.Certificate)
                )
            )
            .Matching(given, "record.standard.serial");

    private static void Describe(UnitOfWork work, Loaded<StandardState> standard, Device given)
    {
        var details = standard.State?.Details.Clone() ?? new();
        details.Device = details.Device is null ? given.Nameplate() : given.Nameplate().Over(details.Device);
        standard.Append(StandardBook.Describe(standard.State, details, Reason));

        // A record does not say when its standard's certificate was issued, or by whom. What the register knows of that stays.
        var (cited, old) = (StandardBook.CertificateIn(given) ?? new(), standard.State!.Certificate(given.Certificate));
        var certificate = new StandardCertificate(old?.Certificate ?? cited)
        {
            ValidUntil = cited.ValidUntil,
            Values = cited.Values,
        };
        var citesNone = cited.CalculateSize() == 0 && standard.State.Certificates.Count > 0;
        if (
            !citesNone
            && Certifying.Objection(standard.State, cited.Number, "") is null
            && !certificate.Failed
            && !certificate.Says(old?.Certificate)
        )
        {
            standard.Append(new CertificateRecorded(certificate, old?.Time ?? work.Now, Reason));
        }
    }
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
            });
}

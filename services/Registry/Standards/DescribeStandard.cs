using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Registers a standard, or replaces its details.</summary>
internal static class DescribeStandard
{
    /// <summary>The details that the standard is to have, tied to the instrument that it plainly is.</summary>
    /// <param name="given">They have a device: the instrument's, if the request had none.</param>
    /// <param name="instrument">The one that the details name, if they name one.</param>
    /// <param name="namesakes">The lab's own standards with that serial.</param>
    /// <param name="instruments">The lab's instruments with that serial.</param>
    public static StandardDetails Decide(
        StandardState? standard,
        StandardDetails given,
        InstrumentState? instrument,
        IEnumerable<StandardState> namesakes,
        IEnumerable<InstrumentState> instruments
    )
    {
        if (standard is { IsWeightSet: true })
        {
            throw Refuse.Precondition("standardId", "standard_is_weight_set", standard.Label);
        }

        var device = given.Device.Nameplate();
        if (instrument?.Details.Device.MayBe(device) == false)
        {
            throw Refuse.Invalid("details.instrumentId", "another_instrument", instrument.Details.Device.Serial);
        }

        var same = namesakes.FirstOrDefault(other =>
            other.Id != standard?.Id
            && other.Details.Auxiliary == given.Auxiliary
            && other.Details.Device.Quantity() == device.Quantity()
        );
        if (same is not null)
        {
            throw Refuse.Exists("details.device.serial", "standard_exists", same.Details.Device.Name, same.Id);
        }

        instrument ??= instruments.FirstOrDefault(candidate => candidate.IsPlainly(device));
        return new(given) { Device = device, InstrumentId = instrument?.Id ?? "" };
    }

    public static async Task RunAsync(
        UnitOfWork work,
        Loaded<StandardState> standard,
        StandardDetails given,
        string reason
    )
    {
        var named =
            given.InstrumentId.Length == 0
                ? null
                : await work.RequireAsync<InstrumentState>(given.InstrumentId, "details.instrumentId");
        var device = given.Device ?? named!.State!.Details.Device;
        var namesakes = (await work.Session.StandardsWithAsync(device.Serial)).Where(other => other.LabId == work.Lab);
        var instruments = await work.Session.InstrumentsWithAsync(device.Serial);
        var details = Decide(standard.State, new(given) { Device = device }, named?.State, namesakes, instruments);
        standard.Append(StandardBook.Describe(standard.State, details, reason));
        if (details.InstrumentId.Length > 0)
        {
            await work.CatchUpAsync(standard, (await work.LoadAsync<InstrumentState>(details.InstrumentId)).State!);
        }
    }
}

internal sealed class StandardValidator : AbstractValidator<StandardDetails>
{
    public StandardValidator()
    {
        RuleFor(standard => standard.Device).Required().When(standard => standard.InstrumentId.Length == 0);
        RuleFor(standard => standard.Device).IsNameplate().When(standard => !standard.Auxiliary);
        RuleFor(standard => standard.Device).IsNameplate(anyUnit: true).When(standard => standard.Auxiliary);
        RuleFor(standard => standard.WeightSetId).Empty().Because(Texts.Get("fault.set_by_server"));
        RuleFor(standard => standard.AssetNumber).AtMost(100);
        RuleFor(standard => standard.Location).AtMost(200);
        RuleFor(standard => standard.CheckIntervalMonths).Months().When(standard => standard.HasCheckIntervalMonths);
        RuleFor(standard => standard.CheckLimitPercent).Positive().When(standard => standard.HasCheckLimitPercent);
    }
}

internal sealed class RegisterStandardValidator : AbstractValidator<RegisterStandardRequest>
{
    public RegisterStandardValidator()
    {
        RuleFor(request => request.Details).Required().SetValidator(new StandardValidator());
        RuleFor(request => request.Certificate).SetValidator(new CertificateValidator());
    }
}

internal sealed class ReviseStandardValidator : AbstractValidator<ReviseStandardRequest>
{
    public ReviseStandardValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new StandardValidator());
}

using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using FluentValidation;

namespace Calibration.Registry.Recalls;

/// <summary>Gives a recalled standard's new values, which begins a new pass through the recall's documents.</summary>
internal static class SetRecallValues
{
    public static async Task<Recall> RunAsync(UnitOfWork work, SetRecallValuesRequest request, string standardId)
    {
        await work.LockStandardsAsync();
        var standard = (await work.LoadAsync<StandardState>(standardId)).State.OrThrow(() =>
            Refuse.Denied("recall_not_own")
        );
        await work.OpenRecallAsync(request.RecallId, standard, request.NewValues, request.Reason);
        return new();
    }
}

internal sealed class SetRecallValuesValidator : AbstractValidator<SetRecallValuesRequest>
{
    public SetRecallValuesValidator()
    {
        RuleFor(request => request.NewValues)
            .Must(values => values?.CalculateSize() > 0)
            .Because(Texts.Get("fault.no_new_values"))
            .SetValidator(new StandardValuesValidator());
        RuleFor(request => request.Reason).Reason();
    }
}

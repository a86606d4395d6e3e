using Marten;

namespace Calibration.Registry.Preparation;

internal static class Planning
{
    public static Task<VerificationPlan> PlanAsync(
        IQuerySession session,
        PlanVerificationRequest request,
        DateOnly day
    ) => PlanVerification.RunAsync(null, session, request, day);
}

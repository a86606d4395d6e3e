namespace Calibration.ServiceDefaults.Api;

/// <summary>Turns what is absent into a refusal.</summary>
public static class RefusalGuards
{
    public static T OrRefuse<T>(this T? found, Func<RefusalException> refusal)
        where T : class
    {
        if (found is null)
        {
            throw refusal();
        }

        return found;
    }
}

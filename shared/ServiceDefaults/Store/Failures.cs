using JasperFx;
using Marten.Exceptions;
using Npgsql;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Sorts what the store throws.</summary>
public static class Failures
{
    /// <summary>Another write came first.</summary>
    public static bool IsConflict(Exception error) => Causes(error).Any(IsLostRace);

    /// <summary>The database is out of reach, for now.</summary>
    public static bool IsOutage(Exception error) => Causes(error).Any(IsUnreachable);

    private static bool IsLostRace(Exception cause) =>
        cause is ConcurrencyException or ExistingStreamIdCollisionException or DocumentAlreadyExistsException
        || (cause as PostgresException)?.SqlState
            is PostgresErrorCodes.UniqueViolation
                or PostgresErrorCodes.DeadlockDetected
                or PostgresErrorCodes.SerializationFailure;

    private static bool IsUnreachable(Exception cause) =>
        cause
            is TimeoutException
                or NpgsqlException { IsTransient: true }
                or (NpgsqlException and not PostgresException);

    private static IEnumerable<Exception> Causes(Exception error) =>
        error switch
        {
            AggregateException several => several.InnerExceptions.SelectMany(Causes),
            { InnerException: { } inner } => Causes(inner).Prepend(error),
            _ => [error],
        };
}

using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OrbitalGrains.Gateway.Limits;

namespace OrbitalGrains.Gateway.Requests;

/// <summary>A body's bytes, whatever its <c>Content-Type</c>: the readers tell encoding and format from the content.</summary>
internal sealed record RequestBody(ReadOnlyMemory<byte> Bytes)
{
    // Any route's body is read this far at once. The rest waits for a place.
    private const int SmallBytes = 64 << 10;

    public static async ValueTask<RequestBody> BindAsync(HttpContext http)
    {
        var limits = http.RequestServices.GetRequiredService<ServiceLimits>();
        using var body = new MemoryStream();
        var chunk = new byte[16 << 10];
        while (await http.Request.Body.ReadAsync(chunk, http.RequestAborted) is > 0 and var count)
        {
            LimitMiddleware.RefuseIfTooLarge(body.Length + count, limits);
            body.Write(chunk, 0, count);
            if (body.Length > SmallBytes)
            {
                await http.RequestServices.GetRequiredService<Admission>().EnterAsync(http);
            }
        }

        return new RequestBody(body.GetBuffer().AsMemory(0, (int)body.Length));
    }
}

import { Particle, ParticleContainer } from 'pixi.js';
import { System } from 'rx-world';
import { Spark } from '../game/components';
import { glowTexture } from './shapes';

/** Draws every spark in one call, copying from the packed arrays into a pool of particles. */
export class SparkLayer extends System {
  readonly #texture = glowTexture(32);
  readonly #pool: Particle[] = [];
  readonly layer = new ParticleContainer({
    texture: this.#texture,
    blendMode: 'add',
    dynamicProperties: { position: true, rotation: true, vertex: true, color: true },
  });

  override update(): void {
    const shown = this.layer.particleChildren;
    shown.length = 0;
    this.world.query(Spark).eachChunk(({ start, end }, { x, y, vx, vy, left, span, color }) => {
      for (let i = start; i < end; i++) {
        const particle = (this.#pool[shown.length] ??= this.#createParticle());
        const life = left[i] / span[i];
        particle.x = x[i];
        particle.y = y[i];
        particle.rotation = Math.atan2(vy[i], vx[i]);
        particle.scaleY = 0.15 + life * 0.25;
        particle.scaleX = particle.scaleY + Math.hypot(vx[i], vy[i]) / 220;
        particle.tint = color[i];
        particle.alpha = Math.min(1, life * 2);
        shown.push(particle);
      }
    });
    this.layer.update();
  }

  #createParticle(): Particle {
    return new Particle({ texture: this.#texture, anchorX: 0.5, anchorY: 0.5 });
  }
}
